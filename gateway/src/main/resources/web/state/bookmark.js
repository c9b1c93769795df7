// The moment shown in History, kept in the page's address so that a reload or a link returns to it.

/** @typedef {{from: number, to: number, time: number, node?: string}} Bookmark */

const PREFIX = "#history?";

/**
 * @param {string} hash
 * @returns {Bookmark | undefined} none unless it names a span
 */
export function bookmarkIn(hash) {
  const query = new URLSearchParams(hash.startsWith(PREFIX) ? hash.slice(PREFIX.length) : "");
  const [from, to, time] = ["from", "to", "time"].map((name) => Number(query.get(name) ?? NaN));
  const valid = Number.isFinite(from + to + time) && from >= 0 && from < to;
  return valid ? { from, to, time, node: query.get("node") ?? undefined } : undefined;
}

/** @param {Bookmark} bookmark */
export function hashOf({ from, to, time, node }) {
  const times = { from: String(from), to: String(to), time: String(Math.round(time)) };
  return PREFIX + new URLSearchParams({ ...times, ...(node !== undefined && { node }) });
}
