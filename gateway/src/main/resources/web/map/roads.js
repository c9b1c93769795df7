// The roads of the server's --roads file, under the plan: lines in a town, true widths in a street.
import * as api from "../server/api.js";
/** @import { Roads } from "../server/contract.js" */
/** @import { Point } from "../state/geometry.js" */
/** @import { Brush } from "./plan.js" */
/** @import { Lens } from "./viewport.js" */

/** @type {Record<string, [metres: number, leastPixels: number]>} */
const WIDTHS = {
  motorway: [10, 3],
  trunk: [9, 3],
  primary: [8, 2.5],
  secondary: [7, 2],
  tertiary: [6, 1.5],
  street: [5, 1],
  service: [3.5, 0.6],
};

/** @type {[metres: number, leastPixels: number]} */
const PATH_WIDTH = [2, 0.5];

/** In metres: the least that is fetched around the view, so that a small pan needs nothing. */
const LEAST_MARGIN = 500;

const RETRY_MS = 5000;

/** The roads in and around the view. One request is under way at most. */
export class RoadCache {
  /** @type {{origin: string, box: number[], answer: Roads} | undefined} */
  #held;
  #busy = false;
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  /** Of all the roads; none if the server has none. */
  get bounds() {
    return this.#held?.answer.bounds;
  }

  /**
   * What there is for now. Asking starts a fetch if the view needs one.
   * @param {Lens} lens
   * @param {Point | undefined} origin the site's, on which the roads' metres depend
   */
  around(lens, origin) {
    if (this.#held?.origin !== String(origin)) this.#held = undefined;
    const [west, north] = lens.toSite(0, 0);
    const [east, south] = lens.toSite(lens.width, lens.height);
    const margin = Math.max(LEAST_MARGIN, (east - west) / 2);
    const box = [west - margin, south - margin, east + margin, north + margin].map(Math.round);
    if (origin && !this.#busy && !this.#serves([west, south, east, north], box)) {
      this.#fetch(String(origin), box);
    }
    return this.#held?.answer;
  }

  /**
   * @param {number[]} view
   * @param {number[]} wanted
   */
  #serves(view, wanted) {
    if (!this.#held) return false;
    const { box, answer } = this.#held;
    const inside = view.every((side, i) => (i < 2 ? side >= box[i] : side <= box[i]));
    const closer = wanted[2] - wanted[0] < (box[2] - box[0]) / 2;
    return !answer.bounds || (inside && (answer.complete || !closer));
  }

  /**
   * @param {string} origin
   * @param {number[]} box
   */
  async #fetch(origin, box) {
    this.#busy = true;
    try {
      this.#held = { origin, box, answer: await api.roads(box) };
    } catch {
      // The page says elsewhere that the server is out of reach.
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    this.#busy = false;
    this.#changed();
  }
}

/**
 * @param {Brush} brush
 * @param {Roads} answer
 * @param {boolean} faint over tiles, which have roads of their own
 */
export function paintRoads({ context, lens, palette }, { roads }, faint) {
  /** @type {Map<string, Path2D>} */
  const classes = new Map();
  for (const { class: kind, line } of roads) {
    const path = classes.get(kind) ?? new Path2D();
    classes.set(kind, path);
    path.moveTo(lens.x(line[0]), lens.y(line[1]));
    for (let i = 2; i < line.length; i += 2) path.lineTo(lens.x(line[i]), lens.y(line[i + 1]));
  }
  context.save();
  context.globalAlpha = faint ? 0.4 : 1;
  context.strokeStyle = palette.road;
  context.lineCap = context.lineJoin = "round";
  for (const [kind, path] of classes) {
    const [metres, leastPixels] = WIDTHS[kind] ?? PATH_WIDTH;
    context.lineWidth = Math.max(leastPixels, metres * lens.scale);
    context.stroke(path);
  }
  context.restore();
}
