// Plane geometry in the site's metres.

/** @typedef {[x: number, y: number]} Point */
/** @typedef {[west: number, south: number, east: number, north: number]} Bounds */

/** The square root of the 95% point of chi-squared with two degrees of freedom. */
const SIGMAS_95 = Math.sqrt(-2 * Math.log(0.05));

/**
 * The half axes of the 95% ellipse, and the angle of the major one counter-clockwise from east.
 * @param {{cov_xx: number, cov_xy: number, cov_yy: number}} estimate
 */
export function ellipseOf({ cov_xx, cov_xy, cov_yy }) {
  const mean = (cov_xx + cov_yy) / 2;
  const spread = Math.hypot((cov_xx - cov_yy) / 2, cov_xy);
  return {
    major: SIGMAS_95 * Math.sqrt(mean + spread),
    minor: SIGMAS_95 * Math.sqrt(Math.max(0, mean - spread)),
    angle: Math.atan2(2 * cov_xy, cov_xx - cov_yy) / 2,
  };
}

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * @param {Point[]} points
 * @returns {Bounds | undefined}
 */
export function boundsOf(points) {
  if (points.length === 0) return undefined;
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    west = Math.min(west, x);
    south = Math.min(south, y);
    east = Math.max(east, x);
    north = Math.max(north, y);
  }
  return [west, south, east, north];
}

/**
 * Whether a point is inside an outline and outside its holes.
 * @param {Point[][]} rings
 * @param {Point} point
 */
export function encloses(rings, [x, y]) {
  let inside = false;
  for (const ring of rings) {
    ring.forEach(([ax, ay], i) => {
      const [bx, by] = ring[(i + 1) % ring.length];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside;
    });
  }
  return inside;
}

/**
 * The nearest point of a path.
 * @param {Point[]} path
 * @param {Point} point
 */
export function nearestOn(path, point) {
  let nearest = path[0];
  for (let i = 1; i < path.length; i++) {
    const [ax, ay] = path[i - 1];
    const [dx, dy] = [path[i][0] - ax, path[i][1] - ay];
    const along = ((point[0] - ax) * dx + (point[1] - ay) * dy) / (dx * dx + dy * dy || 1);
    const share = Math.min(1, Math.max(0, along));
    /** @type {Point} */
    const foot = [ax + share * dx, ay + share * dy];
    if (distance(foot, point) < distance(nearest, point)) nearest = foot;
  }
  return nearest;
}
