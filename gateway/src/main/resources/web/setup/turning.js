// Ties a drawing to the globe. A site's y axis points north, as phones' compasses assume, so a plan
// that was drawn another way up is turned.
import { EQUATORIAL_RADIUS, mercatorAround } from "../map/globe.js";
import { featuresOf, member, planOf, propertiesOf, textOf } from "../state/site.js";
import {
  rounded,
  withMember,
  withPictureMoved,
  withPicture,
  withPositions,
  withProperty,
} from "./edits.js";

/** @import { Point } from "../state/geometry.js" */
/** @import { Site } from "../state/site.js" */

const DEGREE = Math.PI / 180;

/** @type {(point: Point, angle: number) => Point} */
const rotated = ([x, y], angle) => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
];

/**
 * How far the site has been turned since it was drawn, in radians. A merge needs to know.
 * @param {Site} site
 */
export const turnOf = (site) => Number(site.turned) || 0;

/**
 * Turns everything about (0, 0).
 * @param {Site} site
 * @param {number} angle in radians, counter-clockwise
 * @returns {Site}
 */
export function turned(site, angle) {
  if (angle === 0) return site;
  const features = featuresOf(site).map((feature) => {
    let alone = withPositions({ features: [feature] }, 0, ([x, y, ...rest]) => [
      ...rotated([Number(x), Number(y)], angle).map(rounded),
      ...rest,
    ]);
    const properties = propertiesOf(feature);
    if (textOf(properties, "kind").toLowerCase() === "anchor") {
      const yaw = Number(member(properties, "yaw") ?? 0) + angle;
      alone = withProperty(alone, 0, "yaw", Math.atan2(Math.sin(yaw), Math.cos(yaw)));
    }
    return featuresOf(alone)[0];
  });
  let result = withMember(withMember(site, "features", features), "turned", turnOf(site) + angle);
  for (const picture of planOf(site).pictures) {
    const { floor, bounds, turn = 0 } = picture;
    /** @type {Point} */
    const middle = [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];
    const [x, y] = rotated(middle, angle);
    result = withPicture(result, floor, { bounds, turn: turn + angle });
    result = withPictureMoved(result, picture, [x - middle[0], y - middle[1]]);
  }
  return result;
}

/**
 * @param {Site} site
 * @param {Point} point on the plan as it is now
 * @param {Point} place that point's longitude and latitude
 * @param {number} north where north lies on the plan, in degrees clockwise from up
 */
export function tied(site, point, place, north) {
  const [x, y] = rotated(point, north * DEGREE);
  const [east, up] = mercatorAround(place)
    .project([-x, -y])
    .map((metres) => metres / EQUATORIAL_RADIUS);
  const origin = [Math.atan2(Math.sin(east), Math.cos(east)), Math.atan(Math.sinh(up))];
  return withMember(
    turned(site, north * DEGREE),
    "origin",
    origin.map((angle) => Number((angle / DEGREE).toFixed(9))),
  );
}
