// What a pointer means: which shape it picks, and which point it would rather be.
import { distance, nearestOn } from "../state/geometry.js";
import { covers } from "../state/site.js";
/** @import { Point } from "../state/geometry.js" */
/** @import { Shape } from "../state/site.js" */

/**
 * @param {Point[]} candidates
 * @param {Point} point
 * @param {number} reach
 * @returns {Point | undefined}
 */
export function nearest(candidates, point, reach) {
  const near = candidates.filter((each) => distance(each, point) <= reach);
  return near.sort((a, b) => distance(a, point) - distance(b, point))[0];
}

/** @type {(shape: Shape, point: Point) => Point[]} */
function feetOn({ parts, area }, point) {
  return parts.flat().map((path) => nearestOn(area ? [...path, path[0]] : path, point));
}

/**
 * A corner nearby, else a wall nearby, else square to the previous point. A door opens a wall only
 * if it lies on it, and rooms that share corners leave no gap.
 * @param {Point} point
 * @param {Shape[]} shapes
 * @param {Point[]} drawn the points of the shape in hand
 * @param {number} reach in metres
 * @returns {Point}
 */
export function snapped(point, shapes, drawn, reach) {
  const corners = shapes
    .filter(({ kind }) => kind !== "anchor")
    .flatMap(({ parts }) => parts.flat(2));
  const corner = nearest([...drawn, ...corners], point, reach);
  if (corner) return corner;
  const last = drawn.at(-1);
  const [x, y] = point.map((value, i) =>
    last && Math.abs(value - last[i]) <= reach ? last[i] : Math.round(value * 100) / 100,
  );
  const walls = shapes.filter(({ kind }) => kind === "wall");
  return (
    nearest(
      walls.flatMap((wall) => feetOn(wall, [x, y])),
      point,
      reach,
    ) ?? [x, y]
  );
}

/**
 * The shapes at a point, topmost first.
 * @param {Point} point
 * @param {Shape[]} shapes from the bottom up
 * @param {number} reach in metres
 */
export function shapesAt(point, shapes, reach) {
  return shapes
    .filter(
      (shape) =>
        (shape.kind !== "wall" && covers(shape, point)) ||
        nearest(feetOn(shape, point), point, reach),
    )
    .reverse();
}
