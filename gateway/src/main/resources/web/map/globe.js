/** @import { Point } from "../state/geometry.js" */

/** WGS 84, in metres. */
export const EQUATORIAL_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;
const DEGREE = Math.PI / 180;

/**
 * Between a site's metres and Web Mercator's, for laying tiles under it. This is the server's
 * azimuthal equidistant projection to second order, which is right to 0.1 m within 10 km.
 * @param {Point} origin longitude and latitude
 */
export function mercatorAround([originLon, originLat]) {
  const [lon0, lat0] = [originLon * DEGREE, originLat * DEGREE];
  const w = 1 - ECCENTRICITY_SQUARED * Math.sin(lat0) ** 2;
  const normal = EQUATORIAL_RADIUS / Math.sqrt(w);
  const meridional = (normal * (1 - ECCENTRICITY_SQUARED)) / w;
  const sag = Math.tan(lat0) / (2 * normal);
  const stretch = (0.75 * ECCENTRICITY_SQUARED * Math.sin(2 * lat0)) / (w * meridional);
  /** @param {number} y */
  const parallel = (y) => normal * Math.cos(lat0) - y * Math.sin(lat0);
  return {
    /** @type {(point: Point) => Point} */
    project([x, y]) {
      const lat = lat0 + (y - sag * x * x - stretch * y * y) / meridional;
      const lon = lon0 + x / parallel(y);
      return [EQUATORIAL_RADIUS * lon, EQUATORIAL_RADIUS * Math.asinh(Math.tan(lat))];
    },
    /** @type {(point: Point) => Point} */
    unproject([east, north]) {
      const lon = east / EQUATORIAL_RADIUS - lon0;
      const arc = (Math.atan(Math.sinh(north / EQUATORIAL_RADIUS)) - lat0) * meridional;
      let [x, y] = [0, arc];
      for (let pass = 0; pass < 4; pass++) {
        x = lon * parallel(y);
        y = arc + sag * x * x + stretch * y * y;
      }
      return [x, y];
    },
  };
}
