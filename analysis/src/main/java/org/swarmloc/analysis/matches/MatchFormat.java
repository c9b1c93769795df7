package org.swarmloc.analysis.matches;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.swarmloc.protocol.BadInputException;

/** The formats in which matched traces are written. */
public enum MatchFormat {
  GEOJSON,
  GPX,
  HTML;

  /**
   * By the name's ending, before any {@code .gz}; GeoJSON if it has none.
   *
   * @throws BadInputException if it has another
   */
  public static MatchFormat of(Path file) {
    String name =
        String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return switch (name.contains(".") ? name.substring(name.lastIndexOf('.')) : ".json") {
      case ".geojson", ".json" -> GEOJSON;
      case ".gpx" -> GPX;
      case ".html", ".htm" -> HTML;
      default ->
          throw new BadInputException(file.toString(), "must end in .geojson, .gpx or .html");
    };
  }

  /** With a point every so many seconds between the fixes, unless that is 0. */
  public void write(List<MatchedTrace> traces, double every, Writer out) throws IOException {
    switch (this) {
      case GEOJSON -> MatchGeoJson.write(traces, every, out);
      case GPX -> MatchGpx.write(traces, every, out);
      case HTML -> out.write(MatchPicture.html(traces));
    }
  }
}
