// A node's shape tells its kind and its fill tells its status, so colour only adds the team.
import { fill, stroke } from "./plan.js";
/** @import { Palette } from "./palette.js" */

/** Corners on a unit circle's scale; any other kind is round. @type {Map<string, number[][]>} */
const OUTLINES = new Map([
  [
    "robot",
    [
      [0, -1.15],
      [1.1, -0.3],
      [0.7, 1],
      [-0.7, 1],
      [-1.1, -0.3],
    ],
  ],
  [
    "vehicle",
    [
      [-1, -0.9],
      [1, -0.9],
      [1, 0.9],
      [-1, 0.9],
    ],
  ],
  [
    "asset",
    [
      [0, -1],
      [1, 0],
      [0, 1],
      [-1, 0],
    ],
  ],
  [
    "anchor",
    [
      [0, -1.15],
      [1.1, 0.8],
      [-1.1, 0.8],
    ],
  ],
]);

/** In pixels around a marker, for its rim. */
const RIM = 4;

/**
 * Draws a marker about the context's origin.
 * @param {CanvasRenderingContext2D} context
 * @param {Palette} palette
 * @param {{kind: string, status: string, colour: string, radius: number}} marker
 */
function draw(context, palette, { kind, status, colour, radius }) {
  const outline = OUTLINES.get(kind);
  context.lineJoin = "round";
  context.beginPath();
  if (outline) outline.forEach(([x, y]) => context.lineTo(x * radius, y * radius));
  else context.arc(0, 0, radius, 0, 2 * Math.PI);
  context.closePath();
  stroke(context, palette.surface, radius > 4 ? 3.5 : 1.5);
  fill(context, status === "live" ? colour : palette.surface);
  if (status === "live") return;
  stroke(context, status === "stale" ? colour : palette.muted, radius > 4 ? 2 : 1);
  if (status !== "gone") return;
  const arm = radius * 0.45;
  context.beginPath();
  for (const side of [-arm, arm]) {
    context.moveTo(-arm, side);
    context.lineTo(arm, -side);
  }
  stroke(context, palette.ink, 1.5);
}

/** Markers, each drawn once and then copied, which is far cheaper than a path for every node. */
export class Markers {
  /** @type {Map<string, HTMLCanvasElement>} */
  #sprites = new Map();
  #palette;
  #density;

  /**
   * @param {Palette} palette
   * @param {number} density device pixels to a CSS pixel
   */
  constructor(palette, density) {
    this.#palette = palette;
    this.#density = density;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} left
   * @param {number} top
   * @param {Parameters<typeof draw>[2]} marker
   */
  paint(context, left, top, marker) {
    const key = `${marker.kind} ${marker.status} ${marker.colour} ${marker.radius}`;
    const sprite = this.#sprites.get(key) ?? this.#render(key, marker);
    const size = sprite.width / this.#density;
    // On whole device pixels the copy is sharp, and needs no filtering.
    const snap = (/** @type {number} */ at) =>
      Math.round((at - size / 2) * this.#density) / this.#density;
    context.drawImage(sprite, snap(left), snap(top), size, size);
  }

  /**
   * @param {string} key
   * @param {Parameters<typeof draw>[2]} marker
   */
  #render(key, marker) {
    const sprite = document.createElement("canvas");
    sprite.width = sprite.height = Math.ceil(2 * (marker.radius + RIM) * this.#density);
    const context = contextOf(sprite);
    context.setTransform(this.#density, 0, 0, this.#density, sprite.width / 2, sprite.width / 2);
    draw(context, this.#palette, marker);
    this.#sprites.set(key, sprite);
    return sprite;
  }
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw on a canvas");
  return context;
}
