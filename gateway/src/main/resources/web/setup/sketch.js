import { distance } from "../state/geometry.js";
import { featuresOf, pictureOn, planOf, shapesOn } from "../state/site.js";
import * as edits from "./edits.js";
import { shapesAt, snapped } from "./snapping.js";
/** @import { Point } from "../state/geometry.js" */
/** @import { Page } from "../state/page.js" */
/** @import { Draft } from "./draft.js" */

export const AREAS = ["room", "zone", "obstacle", "rack", "stairs", "floor"];

/** The tool in hand and the points placed with it, whether by pointer, keyboard or typing. */
export class Sketch {
  /** "select", "scale", "align", or the kind of feature to draw. */
  tool = "select";
  /** Whether an area is drawn by two opposite corners. */
  rectangles = true;
  /** @type {Point[]} */
  points = [];
  /** Of those points: the floor in view may change before they are a shape. */
  #floor = 0;
  #page;
  #draft;

  /**
   * @param {Page} page
   * @param {Draft} draft
   */
  constructor(page, draft) {
    this.#page = page;
    this.#draft = draft;
  }

  /**
   * Keeps the shape in hand, if it is enough of one.
   * @param {string} tool
   */
  use(tool) {
    this.finish();
    this.tool = tool;
    this.points = [];
    if (tool !== "select") this.#draft.select(undefined);
    this.#page.changed();
  }

  shapes() {
    return shapesOn(planOf(this.#draft.site), this.#page.floor);
  }

  selection() {
    return this.shapes().find(({ index }) => index === this.#draft.selected);
  }

  picture() {
    return pictureOn(planOf(this.#draft.site), this.#page.floor);
  }

  get boxing() {
    return this.rectangles && AREAS.includes(this.tool);
  }

  get canFinish() {
    const least =
      this.tool === "wall" ? 2 : AREAS.includes(this.tool) && !this.boxing ? 3 : Infinity;
    return this.points.length >= least;
  }

  /**
   * Where a tap would place its point.
   * @param {Point} point
   * @param {number} reach in metres
   */
  aim(point, reach) {
    // An anchor is not in the wall that it hangs on, and a picture's points are not the drawing's.
    const free =
      ["select", "anchor", "scale"].includes(this.tool) ||
      (this.tool === "align" && this.points.length === 0);
    return free
      ? point
      : snapped(
          point,
          this.shapes(),
          this.boxing || this.tool === "align" ? [] : this.points,
          reach,
        );
  }

  /**
   * The outline that there would be with one more point.
   * @param {Point} next
   * @returns {Point[]}
   */
  outline(next) {
    const [first] = this.points;
    if (this.boxing && first) return [first, [next[0], first[1]], next, [first[0], next[1]]];
    return this.tool === "scale" && this.points.length === 2 ? this.points : [...this.points, next];
  }

  /**
   * @param {Point} point
   * @param {number} reach in metres
   */
  tap(point, reach) {
    if (this.tool !== "select") {
      this.place(this.aim(point, reach), reach);
      return;
    }
    // A zone often lies on a room, so each tap takes the next shape down.
    const found = shapesAt(point, this.shapes(), reach);
    const next = found.findIndex(({ index }) => index === this.#draft.selected) + 1;
    this.#draft.select(found.at(next % found.length)?.index);
  }

  /**
   * @param {Point} point
   * @param {number} reach in metres: an anchor so near is the one that is meant
   */
  place(point, reach = 0) {
    const { tool, points } = this;
    const [first, last] = [points.at(0), points.at(-1)];
    const picture = this.picture();
    if (!first) this.#floor = this.#page.floor;
    if (tool === "anchor") {
      const [there] = shapesAt(
        point,
        this.shapes().filter(({ kind }) => kind === "anchor"),
        reach,
      );
      if (there) this.#draft.select(there.index);
      else this.#add([point]);
    } else if (!first || !last || (tool === "scale" && points.length === 2)) {
      this.points = [point];
    } else if (distance(point, last) === 0) {
      this.finish();
    } else if (tool === "align" && picture) {
      this.#draft.apply(
        edits.withPictureMoved(this.#draft.site, picture, [
          point[0] - first[0],
          point[1] - first[1],
        ]),
      );
      this.use("select");
    } else if (this.boxing) {
      if (point[0] !== first[0] && point[1] !== first[1]) this.#add(this.outline(point));
    } else if (distance(point, first) === 0) {
      if (points.length > 2) this.#add(tool === "wall" ? [...points, first] : points);
    } else if (tool === "door") {
      this.#add([first, point]);
    } else {
      points.push(point);
    }
    this.#page.changed();
  }

  finish() {
    if (this.canFinish) this.#add(this.points);
  }

  /** Takes back the last point, or with none the last change. */
  undo() {
    if (!this.points.pop()) this.#draft.undo();
    this.#page.changed();
  }

  /** Drops the shape in hand, then the tool, then the selection. */
  cancel() {
    if (this.tool === "select") this.#draft.select(undefined);
    const drawing = this.points.length > 0;
    this.points = [];
    this.use(drawing ? this.tool : "select");
  }

  remove() {
    const shape = this.selection();
    if (!shape) return;
    this.#draft.apply(edits.withoutFeature(this.#draft.site, shape.index));
    this.#draft.select(undefined);
  }

  /** @param {number} metres the real distance between the two points on the picture */
  scale(metres) {
    const picture = this.picture();
    const [a, b] = this.points;
    if (picture && b)
      this.#draft.apply(
        edits.withPictureScaled(this.#draft.site, picture, metres / distance(a, b)),
      );
    this.use("select");
  }

  /** @param {Point[]} points */
  #add(points) {
    this.#draft.apply(edits.withShape(this.#draft.site, this.tool, this.#floor, points));
    this.#draft.select(featuresOf(this.#draft.site).length - 1);
    this.points = [];
  }
}
