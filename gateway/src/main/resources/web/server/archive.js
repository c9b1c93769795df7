import { TRAIL_SPAN } from "../state/live.js";
import { REMEMBERED } from "../state/past.js";
import * as api from "./api.js";
/** @import { Estimate, StoredTrack } from "./contract.js" */
/** @import { Reel } from "../state/past.js" */

/** A quarter of the server's limit, and about 3 MB of JSON. */
const POINTS_PER_REEL = 50_000;

const MOST_STEPS = 600;
const FEWEST_STEPS = 2;

/**
 * A track's rows and columns as estimates.
 * @param {StoredTrack} track
 * @returns {Estimate[]}
 */
export function estimatesOf(track) {
  return track.points.map(([time, x, y, floor, cov_xx, cov_xy, cov_yy, frame], i) => {
    const [z, cov_zz, floor_probability] = [track.z, track.cov_zz, track.floor_probability].map(
      (values) => values?.[i] ?? undefined,
    );
    return { time, x, y, z, floor, floor_probability, cov_xx, cov_xy, cov_yy, cov_zz, frame };
  });
}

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
      // A node that is lost, or reports seldom, has no point in the reel itself.
      const answers = await Promise.all([
        api.history(from - REMEMBERED, from - lead, REMEMBERED + 1),
        api.history(from - lead, to, step),
      ]);
      /** @type {Reel["tracks"]} */
      const tracks = new Map();
      for (const track of answers.flatMap((answer) => answer.nodes)) {
        tracks.set(track.id, [...(tracks.get(track.id) ?? []), ...estimatesOf(track)]);
      }
      const missing = [...new Set(answers.flatMap((answer) => answer.missing))];
      return { from, to, step, tracks, missing };
    } catch (error) {
      if (!api.refusedWith(error, 400) || steps <= FEWEST_STEPS) throw error;
    }
  }
}
