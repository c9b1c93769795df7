// The shapes of docs/http-api.md. Times are Unix seconds and lengths are metres.

/**
 * @typedef {object} Estimate
 * @property {number} time
 * @property {number} x
 * @property {number} y
 * @property {number} floor
 * @property {number} cov_xx
 * @property {number} cov_xy
 * @property {number} cov_yy
 * @property {number} [z] above the site's datum
 * @property {number} [cov_zz]
 * @property {number} [floor_probability]
 * @property {string} [frame] if x and y are only relative to others of that frame
 */

/**
 * @typedef {object} Identity
 * @property {string} id
 * @property {string} kind
 * @property {"live" | "stale" | "gone" | "left" | "missing"} status the last two only as the page shows it
 * @property {number} last_heard
 * @property {boolean} [overdue]
 * @property {number} [overdue_after] seconds of silence
 * @property {boolean} [left]
 * @property {boolean} [standby]
 * @property {boolean} [predicted]
 * @property {Estimate} [measured]
 * @property {Estimate} [prediction] as the page shows it: see state/sighting.js
 * @property {string} [name]
 * @property {string} [team]
 * @property {string} [reason] why there is no estimate
 * @property {boolean} [resting]
 * @property {string} [warning]
 * @property {string[]} [blocked] anchors and peers
 * @property {number} [lane]
 * @property {string} [room]
 * @property {string[]} [zones]
 * @property {Record<string, string>} [attributes]
 * @property {Record<string, {value: number, time: number}>} [telemetry]
 * @property {Slot} [slot]
 * @property {number} [moved_at]
 * @property {number} [inside_since]
 * @property {number} [marked_in]
 * @property {number} [lat]
 * @property {number} [lon]
 */

/** @typedef {{rack: string, bay: number, level?: number, probability: number}} Slot */
/** @typedef {Identity & Partial<Estimate>} SwarmNode */
/** @typedef {Identity & Estimate} LocatedNode */
/** @typedef {{id: string, kind?: string, last_heard: number, last_used?: number, used: number, rejected: number}} Source */
/** @typedef {SwarmNode & {sources?: Source[], peers?: Source[]}} NodeDetail */
/** @typedef {{id: string, x?: number, y?: number, floor: number, status: string, advice?: string}} Anchor */
/** @typedef {{basis: "measured" | "model" | "none", spacing?: number, cells: number[][]}} RadioMap */
/** @typedef {{complete: boolean, bounds?: [number, number, number, number], roads: {class: string, line: number[]}[]}} Roads */
/** @typedef {{id: string, x: number, y: number, floor: number}} TruePosition */
/** @typedef {{id: string, detail: string, since: number, count: number}} Fault */
/** @typedef {{nodes: number, rows_per_second: number, rows_in_flight: number}} Load */
/** @typedef {{address: string, status: string, load?: Load}} ClusterMember */
/** @typedef {{members: ClusterMember[], island: boolean, self: string}} Cluster */
/** @typedef {{id: string, floor: number, nodes: string[], possible?: string[]}} Occupancy */
/** @typedef {{time: number, zones: Occupancy[], rooms: Occupancy[], elsewhere: string[], unlocated: string[], missing?: string[]}} RollCall */
/** @typedef {[time: number, x: number, y: number, floor: number, xx: number, xy: number, yy: number, frame?: string]} StoredPoint */
/** @typedef {{id: string, points: StoredPoint[], predicted?: boolean[]} &
 *     Partial<Record<"z" | "cov_zz" | "floor_probability", (number | null)[]>>} StoredTrack */
/** @typedef {{nodes: StoredTrack[], missing: string[]}} StoredTracks */

/**
 * @typedef {object} SwarmEvent
 * @property {string} id
 * @property {number} time
 * @property {string} node
 * @property {string} type
 * @property {boolean} alert
 * @property {boolean} acknowledged
 * @property {number} [acknowledged_at]
 * @property {string} [acknowledged_by]
 * @property {boolean} [resolved]
 * @property {number} [resolved_at]
 * @property {string} [resolved_by]
 * @property {number} [count] of the calls that one SOS stands for
 * @property {number} [last_time] of the latest of them
 * @property {string} [zone]
 * @property {string} [other]
 * @property {string} [name] of a reading, or the type of an order
 * @property {number} [value]
 * @property {string} [order]
 * @property {number} [x]
 * @property {number} [y]
 * @property {number} [floor]
 * @property {string} [frame]
 */

/**
 * @typedef {object} Device
 * @property {string} format
 * @property {string} address
 * @property {"down" | "waiting" | "live" | "unusable" | "silent"} state
 * @property {number} measurements
 * @property {number} rate
 * @property {string[]} nodes
 * @property {Record<string, number>} skipped
 * @property {number} [last_heard]
 * @property {{time: number, detail: string}} [last_error]
 */

/** @typedef {{address: string, path: string, node?: string, app?: string, detail: string, count: number, time: number}} Attempt */
/** @typedef {{devices: Device[], refused: Attempt[], urls: string[], mqtt_port?: number}} Devices */

/**
 * @typedef {object} Status
 * @property {number} time
 * @property {string} version
 * @property {string} role
 * @property {boolean} protected
 * @property {Fault[]} faults
 * @property {string} [demo]
 * @property {{url: string, attribution?: string}} [tiles]
 */

/**
 * @typedef {{type: "snapshot", time: number, status: Status, site: string, nodes: SwarmNode[],
 *     anchors: Anchor[], links: [string, string][], alerts: SwarmEvent[], cluster: Cluster,
 *     calls: SwarmEvent[], last_event?: string}
 *   | {type: "estimates", time: number, nodes?: SwarmNode[], removed?: string[]}
 *   | {type: "events" | "acknowledged" | "resolved", events: SwarmEvent[]}
 *   | {type: "links", links: [string, string][]}
 *   | {type: "anchors", anchors: Anchor[]}
 *   | {type: "site", site: string}
 *   | {type: "cluster", cluster: Cluster}
 *   | {type: "faults", faults: Fault[]}
 *   | {type: "truth", time: number, nodes: TruePosition[]}
 *   | {type: "heartbeat", time: number}} Message
 */

/**
 * @param {SwarmNode} node
 * @returns {node is LocatedNode}
 */
export function isLocated(node) {
  return node.x !== undefined;
}

/** @typedef {{floor?: number, frame?: string}} Level */

/**
 * Whether two positions can be drawn together, and have a distance.
 * @type {(a: Level, b: Level) => boolean}
 */
export const onOneLevel = (a, b) =>
  a.frame === b.frame && (a.frame !== undefined || a.floor === b.floor);
