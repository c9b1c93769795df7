package org.swarmloc.runtime.plugins;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.swarmloc.estimators.FilterFactory;
import org.swarmloc.estimators.FilterPlugin;
import org.swarmloc.estimators.Filters;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.codec.MeasurementReader;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;

/**
 * The built-in filters, and the filters and sensor models that {@link ServiceLoader} finds in
 * users' jars.
 */
public final class Plugins {
  /** Decoders are loaded with the devices, but a jar may hold nothing else. */
  private static final List<String> SERVICES =
      List.of(
          FilterPlugin.class.getName(),
          SensorModel.class.getName(),
          "org.swarmloc.devices.Decoder");

  private final PluginFaults faults;
  private final Map<String, FilterFactory> filters = new LinkedHashMap<>();

  private final List<SensorModel> sensors = new ArrayList<>();

  /** Who has taken each name, such as {@code the filter "default"}. */
  private final Map<String, String> owners = new LinkedHashMap<>();

  private Plugins(Consumer<String> warnings) {
    faults = new PluginFaults(warnings);
  }

  /**
   * Loads jars, or folders of classes.
   *
   * @param warnings hears of plug-ins that fail later, on any thread
   * @throws BadInputException if a jar is missing or holds no plug-in, or a plug-in cannot be made
   *     or has a name that is taken
   */
  public static Plugins load(List<Path> jars, Consumer<String> warnings) {
    var plugins = new Plugins(warnings);
    if (!jars.isEmpty()) {
      URL[] urls = jars.stream().map(Plugins::checkedUrl).toArray(URL[]::new);
      // It stays open, as plug-ins load further classes for as long as they run.
      var loader = new URLClassLoader(urls, Plugins.class.getClassLoader());
      find(FilterPlugin.class, loader).forEach(plugins::addFilter);
      find(SensorModel.class, loader).forEach(plugins::addSensor);
    }
    return plugins;
  }

  /**
   * A plug-in's filter, or a built-in one with the plug-ins' sensor models.
   *
   * @throws BadInputException if there is none of that name
   */
  public FilterFactory filter(String name) {
    FilterFactory own = filters.get(name);
    if (own != null) {
      return own;
    }
    if (!Filters.names().contains(name)) {
      var names = Stream.concat(Filters.names().stream(), filters.keySet().stream()).toList();
      throw new BadInputException(
          "filter '" + name + "'", "unknown; the filters are " + String.join(", ", names));
    }
    return sensors.isEmpty() ? Filters.named(name) : Filters.named(name).withSensors(sensors);
  }

  /** The types of row that any of the plug-ins takes. */
  public Set<String> rowTypes() {
    Set<String> types = new TreeSet<>();
    filters.values().forEach(filter -> types.addAll(filter.rowTypes()));
    sensors.forEach(sensor -> types.add(sensor.type()));
    return types;
  }

  /** How often a plug-in has failed since it was loaded. */
  public long failures() {
    return faults.count();
  }

  /** Runs a plug-in's code before there are nodes, when a fault should stop the command. */
  static <T> T atStart(String plugin, Supplier<T> code) {
    return PluginFaults.attempt(
        code,
        fault -> {
          throw new BadInputException(plugin, "failed: " + PluginFaults.describe(fault), fault);
        });
  }

  private void addFilter(FilterPlugin plugin) {
    String type = plugin.getClass().getName();
    String name = atStart(type, plugin::name);
    if (!name.matches("[a-z0-9-]+")) {
      throw new BadInputException(
          type, "the name " + Ids.quote(name) + " is not of a-z, 0-9 and -");
    }
    if (Filters.names().contains(name)) {
      throw new BadInputException(type, "the filter " + Ids.quote(name) + " is built in");
    }
    claim("the filter " + Ids.quote(name), type);
    Set<String> rowTypes = atStart(type, () -> Set.copyOf(plugin.rowTypes()));
    checkRowTypes(rowTypes, type);
    filters.put(name, new GuardedFactory(name, plugin, rowTypes, faults));
  }

  private void addSensor(SensorModel plugin) {
    String type = plugin.getClass().getName();
    String rowType = atStart(type, () -> plugin.type().toLowerCase(Locale.ROOT));
    checkRowTypes(Set.of(rowType), type);
    claim("the row type " + Ids.quote(rowType), type);
    sensors.add(new GuardedSensor(rowType, plugin, faults));
  }

  private void claim(String name, String type) {
    String owner = owners.putIfAbsent(name, type);
    if (owner != null) {
      throw new BadInputException(type, name + " is already that of " + owner);
    }
  }

  private static void checkRowTypes(Set<String> rowTypes, String type) {
    try {
      MeasurementReader.LOG.declaring(rowTypes);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          type, e.getMessage() + ": it is built in, or is no plain word", e);
    }
  }

  private static <T> List<T> find(Class<T> service, ClassLoader loader) {
    List<T> found = new ArrayList<>();
    try {
      ServiceLoader.load(service, loader).forEach(found::add);
    } catch (ServiceConfigurationError | LinkageError e) {
      String cause = e.getCause() == null ? "" : ": " + PluginFaults.describe(e.getCause());
      throw new BadInputException("a plug-in cannot be loaded", e.getMessage() + cause, e);
    }
    return found;
  }

  private static URL checkedUrl(Path jar) {
    if (!Files.exists(jar)) {
      throw new BadInputException(jar.toString(), "no such file");
    }
    try (var alone = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
      if (SERVICES.stream().allMatch(it -> alone.findResource("META-INF/services/" + it) == null)) {
        throw new BadInputException(
            jar.toString(),
            "holds no plug-in; it must be a jar or a folder with one of these in META-INF/services: "
                + String.join(", ", SERVICES));
      }
      return alone.getURLs()[0];
    } catch (IOException e) {
      throw TextInput.failure(jar.toString(), e);
    }
  }
}
