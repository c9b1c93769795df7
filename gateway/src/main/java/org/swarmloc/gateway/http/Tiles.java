package org.swarmloc.gateway.http;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;

/** The operator's source of map tiles, the only other place from which the page loads anything. */
public record Tiles(String url, String attribution) {
  private static final Pattern TEMPLATE =
      Pattern.compile("(https?://(?:\\{s}\\.)?[\\w.-]+(?::\\d{1,5})?)/\\S*");

  public Tiles {
    boolean hasPlaces = url.contains("{z}") && url.contains("{x}") && url.matches(".*\\{-?y}.*");
    if (!hasPlaces || !TEMPLATE.matcher(url).matches()) {
      throw new BadInputException(
          "--tiles", "must look like https://tiles.example.org/{z}/{x}/{y}.png");
    }
  }

  /** As a source in a content security policy. */
  String source() {
    Matcher parts = TEMPLATE.matcher(url);
    return parts.replaceFirst("$1").replace("{s}", "*");
  }
}
