package org.swarmloc.devices.decoding;

import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.swarmloc.devices.Decoder;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;

/** The formats for which {@link ServiceLoader} finds a decoder. */
public final class Formats {
  private final Map<String, Supplier<Decoder>> decoders = new TreeMap<>();

  private Formats(ClassLoader loader) {
    try {
      for (var provider : ServiceLoader.load(Decoder.class, loader).stream().toList()) {
        String name = nameOf(provider);
        if (!name.matches("[a-z0-9-]+") || decoders.put(name, provider) != null) {
          throw new BadInputException(
              provider.type().getName(),
              "the format's name " + Ids.quote(name) + " is taken, or is not of a-z, 0-9 and -");
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInputException("a decoder cannot be loaded", String.valueOf(e.getMessage()), e);
    }
  }

  private static String nameOf(ServiceLoader.Provider<Decoder> provider) {
    try {
      return Objects.requireNonNull(provider.get().format(), "its format has no name");
    } catch (RuntimeException e) {
      throw new BadInputException(provider.type().getName(), "failed: " + e, e);
    }
  }

  /** Those on the class path. */
  public static Formats standard() {
    return new Formats(Formats.class.getClassLoader());
  }

  /** Those on the class path, and those in some jars or folders of classes. */
  public static Formats with(List<Path> jars) {
    URL[] urls = jars.stream().map(Formats::urlOf).toArray(URL[]::new);
    return new Formats(new URLClassLoader(urls, Formats.class.getClassLoader()));
  }

  /** Has the decoder's format made this way from now on, as when it needs settings. */
  public Formats replacing(Supplier<Decoder> decoder) {
    decoders.put(decoder.get().format(), decoder);
    return this;
  }

  private static URL urlOf(Path jar) {
    if (!Files.exists(jar)) {
      throw new BadInputException(jar.toString(), "no such file");
    }
    try {
      return jar.toUri().toURL();
    } catch (MalformedURLException e) {
      throw TextInput.failure(jar.toString(), e);
    }
  }

  /** In order. */
  public List<String> names() {
    return List.copyOf(decoders.keySet());
  }

  /** The format of a name, which errors say came from {@code place}. */
  public Format named(String place, String name) {
    Supplier<Decoder> found = decoders.get(name);
    if (found == null) {
      throw new BadInputException(
          place,
          "there is no format " + Ids.quote(name) + "; there are " + String.join(", ", names()));
    }
    return new Format(found, Map.of());
  }
}
