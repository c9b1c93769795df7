// Who the site lists, and who of them has not been heard.
import { member, textOf } from "./site.js";
/** @import { SwarmNode } from "../server/contract.js" */
/** @import { Members, Site } from "./site.js" */

/** @type {WeakMap<Site, Map<string, SwarmNode>>} */
const listings = new WeakMap();

/**
 * Each listed node as it is shown until it is heard.
 * @param {Site} site
 */
export function listedIn(site) {
  const known = listings.get(site);
  if (known) return known;
  const { "*": defaults, ...nodes } = /** @type {Record<string, Members | null>} */ (
    member(site, "nodes") ?? {}
  );
  /** @type {Map<string, SwarmNode>} */
  const listed = new Map();
  for (const [key, entry] of Object.entries(nodes)) {
    const read = (/** @type {string} */ name) =>
      textOf(entry, name) || textOf(defaults, name) || undefined;
    const [id, kind] = [key.trim(), read("kind")?.toLowerCase() ?? "unknown"];
    listed.set(id, {
      id,
      kind,
      name: read("name"),
      team: read("team"),
      status: "missing",
      last_heard: 0,
    });
  }
  listings.set(site, listed);
  return listed;
}

/**
 * @param {Site} site
 * @param {Map<string, SwarmNode>} heard
 */
export function missingFrom(site, heard) {
  return [...listedIn(site).values()].filter(({ id, kind }) => kind === "person" && !heard.has(id));
}
