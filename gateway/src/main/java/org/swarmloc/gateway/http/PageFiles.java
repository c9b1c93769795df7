package org.swarmloc.gateway.http;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.situation.EntityTag;

/** The map page's files, and Leaflet's from its WebJar. */
final class PageFiles {
  /** No segment can lead out of its folder. */
  private static final Pattern SEGMENT = Pattern.compile("\\w[\\w.-]*");

  private static final Map<String, ContentType> TYPES =
      Map.of(
          "html", ContentTypes.TEXT_HTML_UTF8,
          "js", ContentTypes.parse("text/javascript; charset=UTF-8"),
          "css", ContentTypes.parse("text/css; charset=UTF-8"),
          "svg", ContentTypes.parse("image/svg+xml"),
          "png", ContentTypes.parse("image/png"),
          "ico", ContentTypes.parse("image/x-icon"),
          "map", ContentTypes.APPLICATION_JSON);

  private final String leaflet = "META-INF/resources/webjars/leaflet/" + leafletVersion() + "/dist";

  /** Only files that exist get an entry. */
  private final Map<String, Endpoint> found = new ConcurrentHashMap<>();

  Optional<Endpoint> find(List<String> segments) {
    List<String> path = segments.isEmpty() ? List.of("index.html") : segments;
    if (!path.stream().allMatch(SEGMENT.asMatchPredicate())) {
      return Optional.empty();
    }
    String name = path.equals(List.of("node")) ? "node.html" : String.join("/", path);
    ContentType type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
    if (type == null) {
      return Optional.empty();
    }
    String resource =
        name.startsWith("leaflet/") ? name.replaceFirst("leaflet", leaflet) : "web/" + name;
    return Optional.ofNullable(
        found.computeIfAbsent(
            resource, unused -> read(resource).map(bytes -> serving(type, bytes)).orElse(null)));
  }

  private static Endpoint serving(ContentType type, byte[] content) {
    String tag = EntityTag.of(content);
    return Endpoint.root("GET /", Role.NONE, call -> Replies.tagged(call, tag, type, content));
  }

  private static Optional<byte[]> read(String resource) {
    try (InputStream in = PageFiles.class.getResourceAsStream("/" + resource)) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String leafletVersion() {
    String pom = "/META-INF/maven/org.webjars.npm/leaflet/pom.properties";
    try (InputStream in = Objects.requireNonNull(PageFiles.class.getResourceAsStream(pom), pom)) {
      var properties = new Properties();
      properties.load(in);
      return properties.getProperty("version");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
