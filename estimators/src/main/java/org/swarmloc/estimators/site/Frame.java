package org.swarmloc.estimators.site;

import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicData;
import net.sf.geographiclib.GeodesicMask;

/**
 * Ties a site's metres to the globe by the azimuthal equidistant projection of the WGS 84
 * ellipsoid. Distance and bearing from the origin are exact; within 10 km of it, any other distance
 * is right to half a millimetre in a kilometre.
 */
public final class Frame {
  private final LatLon origin;

  private Frame(LatLon origin) {
    this.origin = origin;
  }

  /** The frame whose (0, 0) is at the given point. */
  public static Frame at(double lat, double lon) {
    if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) {
      throw new IllegalArgumentException("not on the globe: lat " + lat + ", lon " + lon);
    }
    return new Frame(new LatLon(lat, lon));
  }

  public LatLon origin() {
    return origin;
  }

  public Position toLocal(double lat, double lon) {
    int wanted = GeodesicMask.DISTANCE | GeodesicMask.AZIMUTH;
    GeodesicData line = Geodesic.WGS84.Inverse(origin.lat(), origin.lon(), lat, lon, wanted);
    if (line.s12 == 0) {
      return new Position(0, 0);
    }
    double azimuth = Math.toRadians(line.azi1);
    return new Position(line.s12 * StrictMath.sin(azimuth), line.s12 * StrictMath.cos(azimuth));
  }

  public LatLon toGlobe(double x, double y) {
    double azimuth = Math.toDegrees(StrictMath.atan2(x, y));
    int wanted = GeodesicMask.LATITUDE | GeodesicMask.LONGITUDE;
    GeodesicData line =
        Geodesic.WGS84.Direct(
            origin.lat(), origin.lon(), azimuth, Math.sqrt(x * x + y * y), wanted);
    return new LatLon(line.lat2, line.lon2);
  }
}
