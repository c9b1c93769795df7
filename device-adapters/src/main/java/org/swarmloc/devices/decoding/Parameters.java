package org.swarmloc.devices.decoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Named values in the form of a URL's query. A name may come more than once. */
public final class Parameters {
  private final Map<String, List<String>> values;

  private Parameters(Map<String, List<String>> values) {
    this.values = values;
  }

  /** A percent sign that begins no escape stands for itself. */
  public static Parameters parse(String query) {
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (String pair : query.split("&", -1)) {
      String[] parts = pair.split("=", 2);
      if (!pair.isEmpty()) {
        values
            .computeIfAbsent(unescape(parts[0].replace('+', ' ')), unused -> new ArrayList<>())
            .add(parts.length == 1 ? "" : unescape(parts[1].replace('+', ' ')));
      }
    }
    return new Parameters(values);
  }

  /** As a person types them, for whom a plus is a plus. */
  public static Parameters typed(String query) {
    return parse(query.replace("+", "%2B"));
  }

  /** Undoes percent-encoding, and leaves a plus as it is. */
  public static String unescape(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(values.keySet());
  }

  public List<String> all(String name) {
    return List.copyOf(values.getOrDefault(name, List.of()));
  }

  public Optional<String> first(String name) {
    return all(name).stream().findFirst();
  }
}
