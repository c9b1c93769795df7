import { isLocated, onOneLevel } from "../server/contract.js";
import { Alerts } from "./alerts.js";
import { sighting } from "./sighting.js";
/** @import { Anchor, Cluster, Fault, Message, Status, SwarmNode, TruePosition } from "../server/contract.js" */
/** @import { Flag } from "./alerts.js" */

/** In seconds: long enough to show which door someone took. */
export const TRAIL_SPAN = 20;

/** In metres. Smaller moves are jitter, and would give each resting pallet a trail. */
export const TRAIL_STEP = 0.5;

/** @typedef {{time: number, x: number, y: number, floor: number, frame?: string}} Footprint */

/**
 * The swarm at one moment, now or in the past.
 * @typedef {object} Scene
 * @property {number} time
 * @property {boolean} past
 * @property {Map<string, SwarmNode>} nodes
 * @property {Map<string, Footprint[]>} trails oldest first
 * @property {Map<string, Flag>} flags
 * @property {[string, string][]} links
 * @property {TruePosition[]} truth
 */

/** What the stream has said. */
export class Live {
  /** @type {"opening" | "up" | "down" | "silent"} */
  link = "opening";
  /** @type {Status | undefined} */
  status;
  /** @type {Map<string, SwarmNode>} */
  nodes = new Map();
  /** @type {Anchor[]} */
  anchors = [];
  /** @type {Fault[]} */
  faults = [];
  /** @type {Cluster | undefined} */
  cluster;
  alerts = new Alerts();
  /** The server's time in its last message. */
  heard = Date.now() / 1000;
  /** How far the server's clock is ahead of this device's, in seconds. */
  #lead = 0;
  /** @type {Map<string, Footprint[]>} */
  #trails = new Map();
  /** @type {[string, string][]} */
  #links = [];
  /** @type {TruePosition[]} */
  #truth = [];

  /** The server's time. It runs on while the link is down or the device sleeps. */
  now() {
    return Date.now() / 1000 + this.#lead;
  }

  /** @param {Message} message */
  take(message) {
    if ("time" in message) {
      this.heard = message.time;
      this.#lead = message.time - Date.now() / 1000;
    }
    switch (message.type) {
      case "snapshot":
        this.link = "up";
        this.status = message.status;
        this.faults = message.status.faults;
        this.cluster = message.cluster;
        this.anchors = message.anchors;
        this.#links = message.links;
        this.#truth = [];
        this.nodes.clear();
        this.#trails.clear();
        message.nodes.forEach((node) => this.#move(sighting(node)));
        this.alerts.replace(message.alerts, message.calls);
        break;
      case "estimates":
        message.nodes?.forEach((node) => this.#move(sighting(node)));
        for (const id of message.removed ?? []) {
          this.nodes.delete(id);
          this.#trails.delete(id);
        }
        break;
      case "events":
      case "acknowledged":
      case "resolved":
        this.alerts.take(message.events);
        break;
      case "links":
        this.#links = message.links;
        break;
      case "anchors":
        this.anchors = message.anchors;
        break;
      case "cluster":
        this.cluster = message.cluster;
        break;
      case "faults":
        this.faults = message.faults;
        break;
      case "truth":
        this.#truth = message.nodes;
        break;
    }
  }

  /** @param {SwarmNode} node */
  #move(node) {
    this.nodes.set(node.id, node);
    if (!isLocated(node)) return;
    const { time, x, y, floor, frame } = node;
    const trail = this.#trails.get(node.id) ?? [];
    const last = trail.at(-1);
    if (!last || !onOneLevel(last, node) || Math.hypot(x - last.x, y - last.y) >= TRAIL_STEP) {
      trail.push({ time, x, y, floor, ...(frame && { frame }) });
    }
    while (trail.length > 1 && trail[0].time < time - TRAIL_SPAN) trail.shift();
    this.#trails.set(node.id, trail);
  }

  /** @returns {Scene} */
  scene() {
    const time = this.now();
    const up = this.link === "up";
    return {
      time,
      past: false,
      nodes: up ? this.nodes : this.#unconfirmed(),
      trails: this.#trails,
      flags: this.alerts.flags(),
      links: up ? this.#links : [],
      truth: up ? this.#truth : [],
    };
  }

  /** With no word from the server, no node may be called live. */
  #unconfirmed() {
    const nodes = new Map(this.nodes);
    for (const [id, node] of nodes) {
      if (node.status === "live") nodes.set(id, { ...node, status: "stale" });
    }
    return nodes;
  }
}
