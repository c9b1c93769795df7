package org.swarmloc.chaos.plan;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import java.io.File;
import java.net.URL;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Hocon;
import org.swarmloc.protocol.text.Ids;

/** One object of a HOCON file. Every complaint names the file, the line and the key. */
final class Section {
  private final String file;
  private final ConfigObject object;

  private Section(String file, ConfigObject object) {
    this.file = file;
    this.object = object;
  }

  /** A scenario stands alone: it reads no other file, address or environment variable. */
  static Section parse(String file, String text) {
    var options =
        ConfigParseOptions.defaults()
            .setSyntax(ConfigSyntax.CONF)
            .setOriginDescription(file)
            .setIncluder(new NoIncludes(file));
    try {
      return new Section(
          file,
          Hocon.parse(
              file,
              text,
              it ->
                  ConfigFactory.parseString(it, options)
                      .resolve(ConfigResolveOptions.noSystem())
                      .root()));
    } catch (ConfigException e) {
      ConfigOrigin origin = e.origin();
      String message = String.valueOf(e.getMessage());
      String cause = origin == null ? message : message.replace(origin.description() + ": ", "");
      // What follows in brackets is advice on a format that this is not.
      throw new BadInputException(
          place(file, origin), Ids.printable(cause.replaceFirst("(?s) \\(if you .*", "")), e);
    }
  }

  String place() {
    return place(file, object.origin());
  }

  private static String place(String file, @Nullable ConfigOrigin origin) {
    return origin == null || origin.lineNumber() < 1 ? file : file + ":" + origin.lineNumber();
  }

  BadInputException problem(String key, String cause) {
    return new BadInputException(place(file, value(key).origin()), key + " " + cause);
  }

  void allowOnly(List<String> keys) {
    for (String key : new TreeSet<>(object.keySet())) {
      if (!keys.contains(key)) {
        throw new BadInputException(
            place(file, value(key).origin()),
            "unknown key " + Ids.quote(key) + "; the keys here are " + String.join(", ", keys));
      }
    }
  }

  boolean has(String key) {
    return object.containsKey(key);
  }

  Section section(String key) {
    if (value(key) instanceof ConfigObject inner) {
      return new Section(file, inner);
    }
    throw problem(key, "must be settings in { }");
  }

  List<Section> sections(String key) {
    if (value(key) instanceof ConfigList list
        && list.stream().allMatch(ConfigObject.class::isInstance)) {
      return list.stream().map(item -> new Section(file, (ConfigObject) item)).toList();
    }
    throw problem(key, "must be a list such as [{ ... }, { ... }]");
  }

  String text(String key) {
    ConfigValue value = value(key);
    if (value instanceof ConfigObject || value instanceof ConfigList || value.unwrapped() == null) {
      throw problem(key, "must be a single value");
    }
    return Ids.trim(value.atKey("it").getString("it"));
  }

  boolean flag(String key) {
    return switch (has(key) ? text(key).toLowerCase(Locale.ROOT) : "false") {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw expected(key, "true or false");
    };
  }

  int whole(String key, int min, int max) {
    double number = number(text(key));
    if (!(number >= min && number <= max && number % 1 == 0)) {
      throw expected(key, "a whole number from " + min + " to " + max);
    }
    return (int) number;
  }

  /** Sorted, and each once. */
  List<Integer> wholes(String key, int min, int max) {
    List<ConfigValue> items = value(key) instanceof ConfigList list ? list : List.of(value(key));
    return items.stream()
        .map(item -> new Section(file, item.atKey(key).root()).whole(key, min, max))
        .distinct()
        .sorted()
        .toList();
  }

  /** A bare number is seconds here, where HOCON would take it for milliseconds. */
  double seconds(String key, double min, double max) {
    double seconds = number(text(key));
    if (Double.isNaN(seconds)) {
      try {
        seconds = value(key).atKey("it").getDuration("it", TimeUnit.MICROSECONDS) / 1e6;
      } catch (ConfigException e) {
        throw expected(key, "a time such as 250ms, 30s or 2m");
      }
    }
    if (!(seconds >= min && seconds <= max)) {
      throw expected(key, "from " + Decimals.exact(min) + " to " + Decimals.exact(max) + " s");
    }
    return seconds;
  }

  double share(String key) {
    String text = text(key);
    double share = text.endsWith("%") ? number(text.replaceFirst("%$", "")) / 100 : number(text);
    if (!(share > 0 && share <= 1)) {
      throw expected(key, "a share above 0 and up to 100%, such as 20% or 0.2");
    }
    return share;
  }

  double metres(String key, double max) {
    double metres = number(text(key).replaceFirst("m$", ""));
    if (!(metres > 0 && metres <= max)) {
      throw expected(key, "a length above 0 and up to " + Decimals.exact(max) + " m");
    }
    return metres;
  }

  BadInputException expected(String key, String what) {
    return problem(key, "must be " + what + ", not " + Ids.quote(text(key)));
  }

  private ConfigValue value(String key) {
    ConfigValue value = object.get(key);
    if (value == null) {
      throw new BadInputException(place(), key + " is missing");
    }
    return value;
  }

  /** NaN if it is none. */
  private static double number(String text) {
    String bare = text.strip();
    return bare.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
        ? Double.parseDouble(bare)
        : Double.NaN;
  }

  private record NoIncludes(String file)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String what) {
      throw new BadInputException(
          file, "include " + Ids.quote(what) + " is not allowed: a scenario is one file");
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File what) {
      return include(context, what.toString());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL what) {
      return include(context, what.toString());
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String what) {
      return include(context, what);
    }
  }
}
