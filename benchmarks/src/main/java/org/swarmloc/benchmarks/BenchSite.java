package org.swarmloc.benchmarks;

import java.util.StringJoiner;
import org.swarmloc.estimators.site.Site;

/** A site of one floor, in metres. */
final class BenchSite {
  private final StringJoiner features = new StringJoiner(",");

  /** Offices 6 m wide on both sides of a corridor, on a floor that is 17 m deep. */
  static BenchSite offices(int bays) {
    var plan = new BenchSite();
    String outline = "[[[0,0],[%1$d,0],[%1$d,17],[0,17],[0,0]]]".formatted(6 * bays);
    plan.add("'kind':'floor'", "Polygon", outline);
    for (int x = 0; x < 6 * bays; x += 6) {
      for (double y : new double[] {7.1, 9.9}) {
        plan.line("wall", x, y, x + 6, y);
        plan.line("door", x + 2.5, y, x + 3.5, y);
        plan.line("wall", x, y, x, y < 8 ? 0 : 17);
      }
    }
    return plan;
  }

  void anchor(String id, double x, double y) {
    add("'kind':'anchor','id':'" + id + "'", "Point", "[" + x + "," + y + "]");
  }

  void anchor(String id, double x, double y, double z) {
    add("'kind':'anchor','id':'" + id + "'", "Point", "[" + x + "," + y + "," + z + "]");
  }

  Site site() {
    String json = "{'type':'FeatureCollection','units':'m','features':[" + features + "]}";
    return Site.parse("the benchmark's site", json.replace('\'', '"'));
  }

  private void line(String kind, double x0, double y0, double x1, double y1) {
    add("'kind':'" + kind + "'", "LineString", "[[%s,%s],[%s,%s]]".formatted(x0, y0, x1, y1));
  }

  private void add(String properties, String type, String coordinates) {
    features.add(
        "{'type':'Feature','properties':{%s},'geometry':{'type':'%s','coordinates':%s}}"
            .formatted(properties, type, coordinates));
  }
}
