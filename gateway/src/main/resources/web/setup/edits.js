// Changes to a site. Each gives a new site and copies only what it changes, so that undo is cheap
// and every member that the page does not understand is saved as it came.
import { featuresOf, geometryOf, member, planOf, propertiesOf, spelling } from "../state/site.js";
/** @import { Bounds, Point } from "../state/geometry.js" */
/** @import { Feature, Members, Picture, Site } from "../state/site.js" */

/** To the millimetre, which is finer than any radio and keeps the file readable. */
export const rounded = (/** @type {number} */ metres) => Math.round(metres * 1000) / 1000;

/**
 * Sets a member under the spelling that it has; no value removes it.
 * @template {Members} T
 * @param {T} object
 * @param {string} name
 * @param {unknown} value
 * @returns {T}
 */
export function withMember(object, name, value) {
  const key = spelling(object, name);
  const changed = { ...object, [key]: value };
  if (value === undefined) delete changed[key];
  return changed;
}

/** @type {(site: Site, index: number, change: (feature: Feature) => Feature) => Site} */
function withFeature(site, index, change) {
  const features = featuresOf(site);
  return withMember(site, "features", features.with(index, change(features[index])));
}

/** @type {(site: Site, index: number) => Site} */
export const withoutFeature = (site, index) =>
  withMember(site, "features", featuresOf(site).toSpliced(index, 1));

/** @type {(site: Site, index: number, name: string, value: unknown) => Site} */
export const withProperty = (site, index, name, value) =>
  withFeature(site, index, (feature) =>
    withMember(feature, "properties", withMember(propertiesOf(feature), name, value)),
  );

/**
 * Rewrites each position of a feature, at whatever depth its geometry holds them.
 * @param {Site} site
 * @param {number} index
 * @param {(position: unknown[]) => unknown[]} change
 */
export function withPositions(site, index, change) {
  /** @type {(list: unknown[]) => unknown[]} */
  const walk = (list) => (list.every(Array.isArray) ? list.map(walk) : change(list));
  return withFeature(site, index, (feature) => {
    const geometry = geometryOf(feature);
    if (!Array.isArray(geometry?.coordinates)) return feature;
    return withMember(feature, "geometry", {
      ...geometry,
      coordinates: walk(geometry.coordinates),
    });
  });
}

/** @type {(site: Site, index: number, by: Point) => Site} */
export const moved = (site, index, [dx, dy]) =>
  withPositions(site, index, ([x, y, ...rest]) => [
    rounded(Number(x) + dx),
    rounded(Number(y) + dy),
    ...rest,
  ]);

/**
 * Moves a corner; the first of a ring takes the last with it, since they are the same point.
 * @type {(site: Site, index: number, from: Point, to: Point) => Site}
 */
export const withCorner = (site, index, from, to) =>
  withPositions(site, index, ([x, y, ...rest]) =>
    Number(x) === from[0] && Number(y) === from[1]
      ? [...to.map(rounded), ...rest]
      : [x, y, ...rest],
  );

/**
 * An anchor's height above its floor, from its third coordinate or else its properties.
 * @param {Feature} anchor
 */
export function heightOf(anchor) {
  const position = [geometryOf(anchor)?.coordinates].flat(2);
  return position[2] ?? member(propertiesOf(anchor), "height");
}

/** @type {(site: Site, index: number, height: number | undefined) => Site} */
export function withHeight(site, index, height) {
  if (!geometryOf(featuresOf(site)[index])) return withProperty(site, index, "height", height);
  const placed = withPositions(site, index, ([x, y]) =>
    height === undefined ? [x, y] : [x, y, height],
  );
  return withProperty(placed, index, "height", undefined);
}

/**
 * The first of "A1", "A2"… or "Room 1", "Room 2"… that is free.
 * @param {Site} site
 * @param {string} prefix
 */
export function freeId(site, prefix) {
  const taken = new Set(planOf(site).shapes.map(({ id }) => id));
  let number = 1;
  while (taken.has(prefix + number)) number++;
  return prefix + number;
}

/**
 * Stairs lead to the nearest floor that is drawn, upwards if they can. With none, they lead towards
 * the ground, and from there up.
 * @param {Site} site
 * @param {number} floor
 */
function floorsOfStairs(site, floor) {
  const { shapes, pictures } = planOf(site);
  const drawn = [
    ...shapes.filter(({ kind }) => kind !== "stairs").flatMap(({ floors }) => floors),
    ...pictures.map((picture) => picture.floor),
  ].sort((a, b) => a - b);
  const other =
    drawn.find((each) => each > floor) ??
    drawn.findLast((each) => each < floor) ??
    (floor > 0 ? floor - 1 : floor + 1);
  return [Math.min(floor, other), Math.max(floor, other)];
}

/**
 * Adds a feature after all others.
 * @param {Site} site
 * @param {string} kind
 * @param {number} floor
 * @param {Point[]} points an area's ring is given open
 */
export function withShape(site, kind, floor, points) {
  const path = points.map((point) => point.map(rounded));
  const prefix = { anchor: "A", room: "Room ", zone: "Zone ", rack: "R" }[kind];
  const properties = {
    kind,
    ...(prefix && { id: freeId(site, prefix) }),
    ...(floor !== 0 && { floor }),
    ...(kind === "zone" && { alert: "both" }),
    ...(kind === "rack" && { bays: 1, levels: [0] }),
    ...(kind === "stairs" && { floors: floorsOfStairs(site, floor) }),
  };
  const line = kind === "wall" || kind === "door";
  const geometry =
    kind === "anchor"
      ? { type: "Point", coordinates: path[0] }
      : { type: line ? "LineString" : "Polygon", coordinates: line ? path : [[...path, path[0]]] };
  return withMember(site, "features", [
    ...featuresOf(site),
    { type: "Feature", properties, geometry },
  ]);
}

/**
 * Places a floor's picture, or with none removes it.
 * @param {Site} site
 * @param {number} floor
 * @param {Omit<Picture, "floor"> | undefined} picture
 * @returns {Site}
 */
export function withPicture(site, floor, picture) {
  const plans = Array.isArray(site.plans) ? site.plans : [];
  const others = plans.filter((plan) => plan?.floor !== floor);
  if (!picture) return { ...site, plans: others };
  const bounds = /** @type {Bounds} */ (picture.bounds.map(rounded));
  return {
    ...site,
    plans: [
      ...others,
      { ...plans.find((plan) => plan?.floor === floor), floor, ...picture, bounds },
    ],
  };
}

/**
 * Enlarges a picture about its south-west corner.
 * @type {(site: Site, picture: Picture, factor: number) => Site}
 */
export function withPictureScaled(site, { floor, bounds: [west, south, east, north] }, factor) {
  return withPicture(site, floor, {
    bounds: [west, south, west + factor * (east - west), south + factor * (north - south)],
  });
}

/** @type {(site: Site, picture: Picture, by: Point) => Site} */
export function withPictureMoved(site, { floor, bounds: [west, south, east, north] }, [dx, dy]) {
  return withPicture(site, floor, { bounds: [west + dx, south + dy, east + dx, north + dy] });
}

/** @param {Site} site */
export function profilesOf(site) {
  return new Map(
    Object.entries(/** @type {Record<string, Members | null>} */ (member(site, "nodes") ?? {})),
  );
}

/** @type {(site: Site, id: string, name: string, value: unknown) => Site} */
export function withProfile(site, id, name, value) {
  const profiles = profilesOf(site);
  profiles.set(id, withMember(profiles.get(id) ?? {}, name, value));
  return withMember(site, "nodes", Object.fromEntries(profiles));
}
