// What the page shows of a node: where it was measured, never where it is guessed to be by now.
import { isLocated } from "../server/contract.js";

/** @import { SwarmNode } from "../server/contract.js" */

/** In seconds: until then a measured place passes for the present one, as on the server. */
export const STALE_AFTER = 10;

/** The members of an estimate that may be absent, and so must not be left over from another. */
const OPTIONAL = { z: undefined, cov_zz: undefined, frame: undefined, lane: undefined };

/**
 * The server's node at its measured place, with any prediction set aside under its own name. A node
 * that is silent but not overdue is doing as it should, and one that signed off is not lost.
 * @param {SwarmNode} node
 * @returns {SwarmNode}
 */
export function sighting(node) {
  const silent = node.status === "gone" ? "gone" : "stale";
  const status = node.left ? "left" : node.overdue ? silent : "live";
  const prediction = node.predicted && isLocated(node) ? node : undefined;
  return { ...node, ...(node.measured && { ...OPTIONAL, ...node.measured }), status, prediction };
}

/**
 * Whether the node's place can be taken for where it is at that time.
 * @param {SwarmNode} node
 * @param {number} time
 */
export function isCurrent(node, time) {
  return node.status === "live" && isLocated(node) && time - node.time < STALE_AFTER;
}

/**
 * The seconds since the node was placed, or with no place since it was heard.
 * @type {(node: SwarmNode, time: number) => number}
 */
export const ageOf = (node, time) => time - (node.time ?? node.last_heard);
