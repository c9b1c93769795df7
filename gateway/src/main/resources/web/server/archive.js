import { TRAIL_SPAN } from "../state/live.js";
import { GONE_AFTER } from "../state/past.js";
import * as api from "./api.js";
/** @import { Reel } from "../state/past.js" */

/** A quarter of the server's limit, and about 3 MB of JSON. */
const POINTS_PER_REEL = 50_000;

const MOST_STEPS = 600;
const FEWEST_STEPS = 2;

/**
 * Fetches the stored tracks from a time onward, as far as one request can bear.
 * @param {number} time
 * @param {number} step seconds between points
 * @param {number} nodeCount a guess; the reel is shortened if the server finds it too large
 * @returns {Promise<Reel & {missing: string[]}>}
 */
export async function loadReel(time, step, nodeCount) {
  const from = Math.floor(time);
  let steps = Math.min(MOST_STEPS, Math.floor(POINTS_PER_REEL / Math.max(1, nodeCount)));
  for (; ; steps = Math.floor(steps / 4)) {
    const lead = Math.min(TRAIL_SPAN, Math.floor(steps / 3) * step);
    const to = from + Math.max(FEWEST_STEPS, steps) * step - lead;
    try {
      // A node that reports seldom has no point in the reel itself.
      const answers = await Promise.all([
        api.history(from - GONE_AFTER, from - lead, GONE_AFTER),
        api.history(from - lead, to, step),
      ]);
      /** @type {Reel["tracks"]} */
      const tracks = new Map();
      for (const { id, points } of answers.flatMap((answer) => answer.nodes)) {
        tracks.set(id, [...(tracks.get(id) ?? []), ...points]);
      }
      const missing = [...new Set(answers.flatMap((answer) => answer.missing))];
      return { from, to, step, tracks, missing };
    } catch (error) {
      if (!api.refusedWith(error, 400) || steps <= FEWEST_STEPS) throw error;
    }
  }
}
