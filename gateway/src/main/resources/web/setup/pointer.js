// Drawing on the map, by mouse, finger or keyboard.
import { isTyping } from "../dom.js";
import { fill, stroke, trace } from "../map/plan.js";
import { distance } from "../state/geometry.js";
import { moved, withCorner } from "./edits.js";
import { AREAS } from "./sketch.js";
import { nearest, shapesAt, snapped } from "./snapping.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Brush } from "../map/plan.js" */
/** @import { Point } from "../state/geometry.js" */
/** @import { Site } from "../state/site.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Sketch } from "./sketch.js" */

/** In pixels: how near counts as on, for a mouse and for a finger. */
const REACH = matchMedia("(pointer: coarse)").matches ? 16 : 9;

/** In pixels: a press that moves less is a tap. */
const DRAG_THRESHOLD = 5;

/** In pixels, for an arrow key while drawing: fine enough to aim the crosshair. */
const FINE_PAN = 8;

/** In metres, for Shift and an arrow key. */
const NUDGE = 0.1;

/** @type {Map<string, Point>} */
const ARROWS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);

export class Pointer {
  enabled = false;
  /** @type {Point | undefined} Where the mouse is; the keyboard aims with the middle of the map. */
  #hover;
  #keyboard = false;
  /** @type {{site: Site, index: number, start: Point, corner?: Point} | undefined} */
  #drag;
  #dragged = false;
  #map;
  #draft;
  #sketch;

  /**
   * @param {SiteMap} map
   * @param {Draft} draft
   * @param {Sketch} sketch
   */
  constructor(map, draft, sketch) {
    this.#map = map;
    this.#draft = draft;
    this.#sketch = sketch;
    const surface = map.canvas.element;
    surface.onpointerdown = (event) => this.enabled && this.#press(event);
    surface.onpointermove = (event) => this.enabled && this.#move(event);
    surface.onpointerup = surface.onpointercancel = () => this.#release();
    surface.onpointerleave = () => (this.#hover = undefined);
    map.viewport.leaflet.on("click", ({ originalEvent }) => {
      if (this.enabled && !this.#dragged) sketch.tap(this.#at(originalEvent), this.#reach());
    });
    addEventListener("keydown", (event) => this.enabled && this.#key(event), { capture: true });
    map.canvas.overlay = (brush) => this.enabled && this.#paint(brush);
  }

  /** @param {MouseEvent} event */
  #at(event) {
    const { x, y } = this.#map.viewport.leaflet.mouseEventToContainerPoint(event);
    return this.#map.viewport.lens().toSite(x, y);
  }

  #middle() {
    const lens = this.#map.viewport.lens();
    return lens.toSite(lens.width / 2, lens.height / 2);
  }

  #reach() {
    return REACH / this.#map.viewport.lens().scale;
  }

  /**
   * Only what is already selected can be dragged, or panning across a room would move it.
   * @param {PointerEvent} event
   */
  #press(event) {
    this.#dragged = false;
    const shape = this.#sketch.selection();
    if (!shape || this.#sketch.tool !== "select" || !event.isPrimary || event.button !== 0) return;
    const start = this.#at(event);
    if (shapesAt(start, [shape], this.#reach()).length === 0) return;
    const corner =
      shape.kind === "anchor" ? undefined : nearest(shape.parts.flat(2), start, this.#reach());
    this.#drag = { site: this.#draft.site, index: shape.index, start, corner };
    this.#map.viewport.leaflet.dragging.disable();
    this.#map.canvas.element.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const point = this.#at(event);
    this.#hover = event.pointerType === "touch" ? undefined : point;
    this.#keyboard = false;
    this.#map.canvas.redraw();
    if (!this.#drag || !event.isPrimary) return;
    const { site, index, start, corner } = this.#drag;
    this.#dragged ||= distance(start, point) * this.#map.viewport.lens().scale > DRAG_THRESHOLD;
    if (!this.#dragged) return;
    const others = this.#sketch.shapes().filter((shape) => shape.index !== index);
    this.#draft.preview(
      corner
        ? withCorner(site, index, corner, snapped(point, others, [], this.#reach()))
        : moved(site, index, [point[0] - start[0], point[1] - start[1]]),
    );
  }

  #release() {
    if (this.#drag && this.#dragged) this.#draft.apply(this.#draft.site, this.#drag.site);
    this.#drag = undefined;
    this.#map.viewport.leaflet.dragging.enable();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    const action = isTyping(event) ? undefined : (this.#command(event) ?? this.#mapKey(event));
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
    this.#map.canvas.redraw();
  }

  /** @param {KeyboardEvent} event */
  #command({ key, ctrlKey, metaKey, shiftKey }) {
    const letter = ctrlKey || metaKey ? key.toLowerCase() : "";
    if (letter === "y" || (letter === "z" && shiftKey)) return () => this.#draft.redo();
    if (letter === "z") return () => this.#sketch.undo();
    if (key === "Escape") return () => this.#sketch.cancel();
    if (key !== "Delete" && key !== "Backspace") return undefined;
    return () => (this.#sketch.points.length > 0 ? this.#sketch.undo() : this.#sketch.remove());
  }

  /** @param {KeyboardEvent} event */
  #mapKey({ key, shiftKey, target }) {
    if (target !== this.#map.element) return undefined;
    if (key === "Enter" && this.#sketch.canFinish) return () => this.#sketch.finish();
    const arrow = ARROWS.get(key);
    if (key !== " " && !arrow) return undefined;
    this.#keyboard = true;
    if (!arrow) return () => this.#sketch.tap(this.#middle(), this.#reach());
    const shape = this.#sketch.selection();
    if (shiftKey && shape && this.#sketch.tool === "select") {
      return () =>
        this.#draft.apply(
          moved(this.#draft.site, shape.index, [arrow[0] * NUDGE, arrow[1] * NUDGE]),
        );
    }
    return () =>
      this.#map.viewport.leaflet.panBy([arrow[0] * FINE_PAN, -arrow[1] * FINE_PAN], {
        animate: false,
      });
  }

  /** @param {Brush} brush */
  #paint(brush) {
    const { context, lens, palette } = brush;
    const sketch = this.#sketch;
    /** @param {Point[]} points */
    const handles = (points, size = 4.5) => {
      for (const [x, y] of points) {
        context.beginPath();
        context.rect(lens.x(x) - size, lens.y(y) - size, 2 * size, 2 * size);
        if (size < REACH) fill(context, palette.surface);
        stroke(context, palette.accent, 2);
      }
    };
    const shape = sketch.selection();
    if (shape) {
      trace(brush, shape.parts.flat(), shape.area);
      stroke(context, palette.accent, 3);
      handles(shape.parts.flat(2), shape.kind === "anchor" ? REACH + 2 : undefined);
    }
    if (this.#keyboard) {
      context.fillStyle = palette.accent;
      context.fillRect(lens.width / 2 - 14, lens.height / 2 - 1, 28, 2);
      context.fillRect(lens.width / 2 - 1, lens.height / 2 - 14, 2, 28);
    }
    if (sketch.tool === "select") return;
    const pointed = this.#keyboard ? this.#middle() : this.#hover;
    const outline = pointed ? sketch.outline(sketch.aim(pointed, this.#reach())) : sketch.points;
    trace(brush, [outline], AREAS.includes(sketch.tool));
    if (AREAS.includes(sketch.tool)) fill(context, palette.accent, 0.1);
    stroke(context, palette.accent, 2, [6, 4]);
    handles(outline);
    if (outline.length < 2) return;
    const [a, b, c] = sketch.boxing ? outline : outline.slice(-2);
    const size = `${distance(a, b).toFixed(2)}${c ? ` × ${distance(b, c).toFixed(2)}` : ""} m`;
    const [left, top] = [lens.x((c ?? b)[0]) + 12, lens.y((c ?? b)[1]) - 28];
    context.font = `600 12px ${palette.font}`;
    context.fillStyle = palette.ink;
    context.fillRect(left, top, context.measureText(size).width + 10, 20);
    context.fillStyle = palette.surface;
    context.fillText(size, left + 5, top + 14);
  }
}
