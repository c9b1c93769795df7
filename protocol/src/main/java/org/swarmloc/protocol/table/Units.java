package org.swarmloc.protocol.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The units that people put in headings: "range (m)", "time [s]", "range_mm". */
final class Units {
  /** A heading taken apart. */
  record Marked(String name, String unit) {}

  private static final Pattern BRACKETED =
      Pattern.compile("(.{1,40}?)_?[(\\[]_?(.{1,20}?)_?[)\\]]");
  private static final Pattern SUFFIXED =
      Pattern.compile("(.{1,40})_([mcnu]?[ms]|km|ft|deg|rad|dbm|pa)");

  /** For each column, the spellings of its unit, in lower case. */
  private static final Map<String, List<String>> BY_COLUMN = new HashMap<>();

  static {
    measure("s sec seconds utc", "time timestamp age");
    measure("m metres meters", "range difference distance length x y z height");
    measure("m metres meters rad radians", "sigma");
    measure("rad radians", "turn heading azimuth elevation");
    measure("degrees deg °", "lat lon beamwidth");
    measure("dbm", "rss first_path power");
    measure("m/s", "speed");
    measure("m/s² m/s2 m/s^2", "ax ay az");
    measure("rad/s", "gx gy gz");
    measure("µt μt ut", "mx my mz");
    measure("m² m2 m^2", "cov_xx cov_xy cov_yy cov_zz");
  }

  private Units() {}

  private static void measure(String spellings, String columns) {
    List.of(columns.split(" ")).forEach(it -> BY_COLUMN.put(it, List.of(spellings.split(" "))));
  }

  /** For a heading in lower case, with underscores for its spaces. */
  static Optional<Marked> split(String heading) {
    Matcher parts = BRACKETED.matcher(heading);
    return parts.matches() || parts.usePattern(SUFFIXED).matches()
        ? Optional.of(new Marked(parts.group(1), parts.group(2)))
        : Optional.empty();
  }

  /** The spellings of a column's unit, the usual one first; none if it has no unit. */
  static List<String> of(String column, Set<String> others) {
    // A mast's azimuth has the unit of its beam's width.
    boolean ofMast = column.equals("azimuth") && others.contains("beamwidth");
    return BY_COLUMN.getOrDefault(ofMast ? "beamwidth" : column, List.of());
  }
}
