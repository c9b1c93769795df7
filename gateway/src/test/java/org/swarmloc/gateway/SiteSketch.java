package org.swarmloc.gateway;

import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Estimate;

/** Sites and estimates for tests, in few words. Single quotes in JSON stand for double ones. */
public final class SiteSketch {
  private SiteSketch() {}

  /** The members are the top level's, each followed by a comma. */
  public static Site site(String members, String... features) {
    String text =
        "{'type':'FeatureCollection','units':'m',"
            + members
            + "'features':["
            + String.join(",", features)
            + "]}";
    return Site.parse("test", text.replace('\'', '"'));
  }

  /** Its first corner is (x0, y0). */
  public static String box(String properties, double x0, double y0, double x1, double y1) {
    return "{'properties':{%s},'geometry':{'type':'Polygon','coordinates':[[[%s,%s],[%s,%s],[%s,%s],[%s,%s],[%s,%s]]]}}"
        .formatted(properties, x0, y0, x1, y0, x1, y1, x0, y1, x0, y0);
  }

  public static String line(String properties, double x0, double y0, double x1, double y1) {
    return "{'properties':{%s},'geometry':{'type':'LineString','coordinates':[[%s,%s],[%s,%s]]}}"
        .formatted(properties, x0, y0, x1, y1);
  }

  public static Estimate.Builder at(String node, double time, double x, double y, double sigma) {
    return Estimate.newBuilder()
        .setNode(node)
        .setTime(time)
        .setX(x)
        .setY(y)
        .setCovXx(sigma * sigma)
        .setCovYy(sigma * sigma);
  }
}
