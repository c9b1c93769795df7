import { flagsOf } from "./alerts.js";
import { TRAIL_SPAN, TRAIL_STEP } from "./live.js";
import { STALE_AFTER } from "./sighting.js";
import { covers } from "./site.js";
/** @import { Estimate, RollCall, SwarmEvent, SwarmNode } from "../server/contract.js" */
/** @import { Footprint, Scene } from "./live.js" */
/** @import { Plan } from "./site.js" */

/** In seconds of silence, as on the server. */
const GONE_AFTER = 120;

/** In seconds: for so long the server remembers a node that is gone. */
export const REMEMBERED = 86_400;

/** @typedef {{from: number, to: number, step: number, tracks: Map<string, Estimate[]>}} Reel of measured points */

/**
 * @param {Estimate[]} points
 * @param {number} since
 */
function trailOf(points, since) {
  /** @type {Footprint[]} */
  const trail = [];
  for (const { time, x, y, floor, frame } of points) {
    const last = trail.at(-1);
    const moved = !last || Math.hypot(x - last.x, y - last.y) >= TRAIL_STEP;
    if (time >= since && moved) trail.push({ time, x, y, floor, ...(frame && { frame }) });
  }
  return trail;
}

/**
 * When each node signed off, of those that had not joined again by a time.
 * @param {SwarmEvent[]} events oldest first
 * @param {number} time
 */
function departures(events, time) {
  /** @type {Map<string, number>} */
  const left = new Map();
  for (const event of events.filter((each) => each.time <= time)) {
    if (event.type === "left") left.set(event.node, event.time);
    if (event.type === "joined") left.delete(event.node);
  }
  return left;
}

/**
 * The swarm as it was known at a time: nothing later is used, and nothing is interpolated.
 * @param {number} time
 * @param {Reel} reel
 * @param {{nodes: Map<string, SwarmNode>, events: SwarmEvent[], plan: Plan}} known
 * @returns {Scene}
 */
export function sceneAt(time, reel, known) {
  /** @type {Scene["nodes"]} */
  const nodes = new Map();
  /** @type {Scene["trails"]} */
  const trails = new Map();
  const left = departures(known.events, time);
  const areas = known.plan.shapes.filter(({ kind }) => kind === "room" || kind === "zone");
  for (const [id, all] of reel.tracks) {
    const points = all.slice(0, all.findLastIndex((point) => point.time <= time) + 1);
    const last = points.at(-1);
    if (!last) continue;
    const { x, y, floor, frame } = last;
    const { kind = "unknown", name, team, overdue_after = STALE_AFTER } = known.nodes.get(id) ?? {};
    const around = areas.filter(
      (area) => !frame && area.floors.includes(floor) && covers(area, [x, y]),
    );
    const silence = time - last.time - reel.step;
    const silent = silence > GONE_AFTER ? "gone" : "stale";
    const signedOff = (left.get(id) ?? -Infinity) >= last.time - reel.step;
    nodes.set(id, {
      ...{ id, kind, name, team, last_heard: last.time, ...last },
      status: signedOff ? "left" : silence > overdue_after ? silent : "live",
      room: around.find((area) => area.kind === "room")?.id,
      zones: [...new Set(around.filter((area) => area.kind === "zone").map((zone) => zone.id))],
    });
    trails.set(id, trailOf(points, time - TRAIL_SPAN));
  }
  /** @param {SwarmEvent} event */
  const isOpen = (event) => (event.acknowledged_at ?? Infinity) > time;
  const raised = known.events
    .filter((event) => event.alert && event.time <= time)
    .filter((event) =>
      event.type === "sos" ? (event.resolved_at ?? Infinity) > time : isOpen(event),
    );
  const flags = flagsOf(raised, isOpen);
  return { time, past: true, nodes, trails, flags, links: [], truth: [] };
}

/**
 * The roll call of a scene, by where each estimate lies. As on the server, it leaves out
 * those who have signed off, unless their SOS is open.
 * @param {Scene} scene
 * @param {Plan} plan
 * @returns {RollCall}
 */
export function rollCallOf(scene, plan) {
  const nodes = [...scene.nodes.values()].filter(
    ({ id, status }) => status !== "left" || scene.flags.get(id)?.event.type === "sos",
  );
  const isOnPlan = (/** @type {SwarmNode} */ node) => node.x !== undefined && !node.frame;
  /** @type {(kind: string, holds: (node: SwarmNode, id: string) => unknown) => RollCall["rooms"]} */
  const occupancy = (kind, holds) =>
    plan.shapes
      .filter((shape) => shape.kind === kind)
      .map(({ id, floors: [floor] }) => ({
        id,
        floor,
        nodes: nodes
          .filter((node) => node.floor === floor && holds(node, id))
          .map((node) => node.id),
      }));
  return {
    time: scene.time,
    zones: occupancy("zone", (node, id) => node.zones?.includes(id)),
    rooms: occupancy("room", (node, id) => node.room === id),
    elsewhere: nodes
      .filter((node) => isOnPlan(node) && !node.room && !node.zones?.length)
      .map((node) => node.id),
    unlocated: nodes.filter((node) => !isOnPlan(node)).map((node) => node.id),
  };
}
