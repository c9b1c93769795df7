import * as api from "../server/api.js";
import { causeOf } from "../wording.js";
/** @import { Picture } from "../state/site.js" */

const RETRY_MS = 5000;

/** @typedef {{bitmap?: ImageBitmap, error?: string}} Loaded */

/** The floors' pictures: those on the server, and those chosen in set-up and not yet saved. */
export class Pictures {
  /** @type {Map<string, {file: Blob, bitmap: ImageBitmap}>} By revision. */
  unsaved = new Map();
  /** @type {Map<number, Loaded & {revision?: string, retryAt: number}>} */
  #fetched = new Map();
  #arrived;

  /** @param {() => void} arrived */
  constructor(arrived) {
    this.#arrived = arrived;
  }

  /**
   * What there is of a picture so far; asking for it starts the fetch.
   * @param {Picture} picture
   * @returns {Loaded}
   */
  of({ floor, revision }) {
    const chosen = this.unsaved.get(revision ?? "");
    if (chosen) return chosen;
    const held = this.#fetched.get(floor);
    const same = held !== undefined && held.revision === revision;
    if (same && performance.now() < held.retryAt) return held;
    const entry = { revision, retryAt: Infinity, error: same ? held.error : undefined };
    this.#fetched.set(floor, entry);
    api
      .picture(floor, revision)
      .then((blob) => createImageBitmap(blob))
      .then(
        (bitmap) => Object.assign(entry, { bitmap, error: undefined }),
        (error) =>
          Object.assign(entry, { error: causeOf(error), retryAt: performance.now() + RETRY_MS }),
      )
      .then(this.#arrived);
    return entry;
  }
}
