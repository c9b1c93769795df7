package org.swarmloc.gateway;

import org.swarmloc.estimators.site.Site;

/** A small site on the globe: an anchor, and a room and a zone that both span (0, 0) to (4, 4). */
final class SampleSites {
  private static final String TEXT =
      """
      {"type": "FeatureCollection", "units": "m", "origin": [10, 50],
       "nodes": {"r1": {"kind": "person", "name": "Lead", "team": "Engine 1"}},
       "features": [
        {"properties": {"kind": "anchor", "id": "A1"}, "geometry": {"type": "Point", "coordinates": [0, 0]}},
        {"properties": {"kind": "room", "id": "hall"}, "geometry": SQUARE},
        {"properties": {"kind": "zone", "id": "ZONE"}, "geometry": SQUARE}]}
      """
          .replace(
              "SQUARE",
              "{\"type\": \"Polygon\", \"coordinates\": [[[0,0],[4,0],[4,4],[0,4],[0,0]]]}");

  private SampleSites() {}

  static Site withZone(String id) {
    return Site.parse("site", TEXT.replace("ZONE", id));
  }
}
