// Reads a site as leniently as the server does: names in any case, numbers in quotes.
import { boundsOf, encloses } from "./geometry.js";
/** @import { Bounds, Point } from "./geometry.js" */

/** @typedef {Record<string, unknown>} Members */
/** @typedef {Members & {properties?: Members | null, geometry?: {type: string, coordinates?: unknown} | null}} Feature */
/** @typedef {{floor: number, bounds: Bounds, revision?: string, turn?: number}} Picture turned about its middle */
/** @typedef {Members & {features?: Feature[], plans?: Picture[]}} Site */

/**
 * A feature that the page understands.
 * @typedef {object} Shape
 * @property {number} index its place among the site's features
 * @property {string} kind
 * @property {string} id
 * @property {number[]} floors
 * @property {Point[][][]} parts each part's paths: a point, a line, or an outline and its holes
 * @property {boolean} area
 * @property {number} [bays] of a rack
 * @property {Bounds | undefined} bounds none for a feature with no geometry
 */

/** @typedef {{shapes: Shape[], pictures: Picture[], origin: Point | undefined}} Plan */

/** As the server allows a rack. */
export const MOST_BAYS = 1000;

/** From the bottom of the drawing to the top. */
export const KINDS = [
  "floor",
  "room",
  "stairs",
  "obstacle",
  "rack",
  "zone",
  "wall",
  "door",
  "anchor",
];

/**
 * The name under which an object holds a member, or would.
 * @param {Members} object
 * @param {string} name in lower case
 */
export function spelling(object, name) {
  if (Object.hasOwn(object, name)) return name;
  return Object.keys(object).find((key) => key.trim().toLowerCase() === name) ?? name;
}

/**
 * @param {Members | null | undefined} object
 * @param {string} name in lower case
 */
export function member(object, name) {
  return object ? (object[spelling(object, name)] ?? undefined) : undefined;
}

/** @type {(object: Members | null | undefined, name: string) => string} */
export function textOf(object, name) {
  const value = member(object, name) ?? "";
  return (typeof value === "object" ? JSON.stringify(value) : String(value)).trim();
}

/** @param {Site} site */
export function featuresOf(site) {
  return /** @type {Feature[]} */ (member(site, "features") ?? []);
}

/** @param {Feature} feature */
export function propertiesOf(feature) {
  return /** @type {Members} */ (member(feature, "properties") ?? {});
}

/** @param {Feature} feature */
export function geometryOf(feature) {
  return /** @type {Feature["geometry"]} */ (member(feature, "geometry"));
}

/**
 * @param {Feature} feature
 * @returns {Pick<Shape, "parts" | "area">}
 */
function outlineOf(feature) {
  const geometry = geometryOf(feature);
  const type = String(geometry?.type).toLowerCase();
  const area = type.endsWith("polygon");
  if (!Array.isArray(geometry?.coordinates)) return { parts: [], area };
  const given = type.startsWith("multi") ? geometry.coordinates : [geometry.coordinates];
  const parts = given.map((part) => {
    /** @type {unknown[][][]} */
    const paths = area ? part : type.endsWith("point") ? [[part]] : [part];
    return paths.map((path) => path.map(([x, y]) => /** @type {Point} */ ([Number(x), Number(y)])));
  });
  return { parts, area };
}

/**
 * @param {Feature} feature
 * @param {number} index
 * @returns {Shape[]}
 */
function shapeOf(feature, index) {
  const properties = propertiesOf(feature);
  const kind = textOf(properties, "kind").toLowerCase();
  if (!KINDS.includes(kind)) return [];
  const joined = kind === "stairs" ? textOf(properties, "floors").match(/-?[\d.]+/g) : null;
  const floors = (joined ?? [textOf(properties, "floor")]).map(Number);
  const id = textOf(properties, "id") || textOf(feature, "id");
  const { parts, area } = outlineOf(feature);
  const rack = kind === "rack" && {
    bays: Math.min(MOST_BAYS, Number(textOf(properties, "bays")) || 1),
  };
  return [{ index, kind, id, floors, parts, area, bounds: boundsOf(parts.flat(2)), ...rack }];
}

/** @param {Picture | undefined} picture */
function isPlaced(picture) {
  const bounds = picture?.bounds;
  return Array.isArray(bounds) && bounds.length === 4 && bounds.every(Number.isFinite);
}

/** @type {WeakMap<Site, Plan>} */
const plans = new WeakMap();

/**
 * What a site holds for the map. A site is never changed in place, so this is worked out once.
 * @param {Site} site in metres
 */
export function planOf(site) {
  const origin = member(site, "origin");
  const plan = plans.get(site) ?? {
    shapes: featuresOf(site)
      .flatMap(shapeOf)
      .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind)),
    pictures: Array.isArray(site.plans) ? site.plans.filter(isPlaced) : [],
    origin: Array.isArray(origin) ? [Number(origin[0]), Number(origin[1])] : undefined,
  };
  plans.set(site, plan);
  return plan;
}

/** @type {(plan: Plan, floor: number) => Shape[]} */
export const shapesOn = (plan, floor) => plan.shapes.filter(({ floors }) => floors.includes(floor));

/** @type {(plan: Plan, floor: number) => Picture | undefined} */
export const pictureOn = (plan, floor) => plan.pictures.find((each) => each.floor === floor);

/** @type {(shape: Shape, point: Point) => boolean} */
export const covers = (shape, point) =>
  shape.area && shape.parts.some((rings) => encloses(rings, point));
