import assert from "node:assert/strict";
import { test } from "node:test";
import { mercatorAround } from "../../main/resources/web/map/globe.js";
import { LabelSpace } from "../../main/resources/web/map/labels.js";
import { distance, ellipseOf } from "../../main/resources/web/state/geometry.js";
import { margin } from "../../main/resources/web/wording.js";

test("the ellipse holds 95%, and leans the way that the errors are correlated", () => {
  // Variances of 9 and 1 along the diagonals; 2.4477² is chi-squared's 95% point, 5.991.
  const { major, minor, angle } = ellipseOf({ cov_xx: 5, cov_xy: 4, cov_yy: 5 });
  assert.deepEqual([major.toFixed(3), minor.toFixed(3)], ["7.343", "2.448"]);
  assert.equal(angle, Math.PI / 4);
});

test("an uncertainty is never rounded down", () => {
  assert.deepEqual([0.01, 1.21, 10.2, 1201].map(margin), ["±0.1 m", "±1.3 m", "±11 m", "±1.3 km"]);
});

// The longitudes and latitudes are GeographicLib's, which the server uses.
const SURVEYED = [
  { origin: [11.57, 48.14], point: [7000, 7000], lon: 11.66417179, lat: 48.20291469 },
  { origin: [-114.07, 51.05], point: [-9000, 2000], lon: -114.19839695, lat: 51.06790712 },
  { origin: [151.2, -33.87], point: [300, -9900], lon: 151.20324574, lat: -33.95925279 },
];

test("tiles lie within 0.1 m of the server's frame at 10 km from the origin", () => {
  const radians = Math.PI / 180;
  for (const { origin, point, lon, lat } of SURVEYED) {
    const mercator = [lon * radians, Math.log(Math.tan(Math.PI / 4 + (lat * radians) / 2))].map(
      (angle) => 6378137 * angle,
    );
    const { project, unproject } = mercatorAround(origin);
    assert.ok(distance(unproject(mercator), point) < 0.1);
    assert.ok(distance(unproject(project(point)), point) < 1e-6);
  }
});

test("labels in a crowd neither overlap nor leave the screen, and a vital one is always placed", () => {
  const space = new LabelSpace();
  const size = { width: 80, height: 19 };
  const marker = (i) => ({ left: (i * 37) % 400, top: (i * 91) % 300, radius: 6 });
  space.clear(400, 300);
  const boxes = Array.from({ length: 500 }, (_, i) =>
    space.place(`n${i}`, marker(i), size, false),
  ).filter(Boolean);
  assert.ok(boxes.length > 20);
  for (const a of boxes) {
    assert.ok(a.left >= 0 && a.top >= 0 && a.left + 80 <= 400 && a.top + 19 <= 300);
    assert.deepEqual(
      boxes.filter((b) => Math.abs(a.left - b.left) < 80 && Math.abs(a.top - b.top) < 19),
      [a],
    );
  }
  assert.equal(space.place("late", marker(7), size, false), undefined);
  assert.ok(space.place("sos", marker(7), size, true));
});
