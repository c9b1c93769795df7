/** @import { LocatedNode } from "../server/contract.js" */

/** About the time between the server's updates, so that a walker moves without a stutter. */
const GLIDE_MS = 250;

/** In metres. A longer jump is a correction and not a movement, so it is shown as a jump. */
const LONGEST_GLIDE = 5;

/** Eases each marker from where it was drawn to its latest estimate. It never runs ahead. */
export class Glide {
  /** Whether a marker of this frame has yet to arrive. */
  moving = false;
  /** @type {Map<string, {x: number, y: number, dx: number, dy: number, start: number}>} */
  #moves = new Map();
  #now = 0;

  /**
   * Starts a frame.
   * @param {number} now in milliseconds
   * @param {Map<string, unknown>} nodes those that still exist
   */
  begin(now, nodes) {
    this.#now = now;
    this.moving = false;
    if (this.#moves.size <= nodes.size) return;
    for (const id of this.#moves.keys()) if (!nodes.has(id)) this.#moves.delete(id);
  }

  /**
   * @param {LocatedNode} node
   * @returns {[number, number]}
   */
  at({ id, x, y }) {
    const move = this.#moves.get(id) ?? { x, y, dx: 0, dy: 0, start: -Infinity };
    let left = Math.max(0, 1 - (this.#now - move.start) / GLIDE_MS);
    if (move.x !== x || move.y !== y) {
      const [dx, dy] = [move.x + left * move.dx - x, move.y + left * move.dy - y];
      left = Math.hypot(dx, dy) > LONGEST_GLIDE ? 0 : 1;
      Object.assign(move, { x, y, dx, dy, start: left ? this.#now : -Infinity });
    }
    this.#moves.set(id, move);
    this.moving ||= left > 0;
    return [x + left * move.dx, y + left * move.dy];
  }
}
