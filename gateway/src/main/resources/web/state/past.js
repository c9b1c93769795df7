import { isLocated } from "../server/contract.js";
import { flagsOf } from "./alerts.js";
import { STALE_AFTER, TRAIL_SPAN, TRAIL_STEP } from "./live.js";
import { covers } from "./site.js";
/** @import { RollCall, StoredPoint, SwarmEvent, SwarmNode } from "../server/contract.js" */
/** @import { Footprint, Scene } from "./live.js" */
/** @import { Plan } from "./site.js" */

/** In seconds of silence, as on the server. */
export const GONE_AFTER = 120;

/** @typedef {{from: number, to: number, step: number, tracks: Map<string, StoredPoint[]>}} Reel */

/**
 * @param {StoredPoint[]} points
 * @param {number} since
 */
function trailOf(points, since) {
  /** @type {Footprint[]} */
  const trail = [];
  for (const [time, x, y, floor, , , , frame] of points) {
    const last = trail.at(-1);
    const moved = !last || Math.hypot(x - last.x, y - last.y) >= TRAIL_STEP;
    if (time >= since && moved) trail.push({ time, x, y, floor, ...(frame && { frame }) });
  }
  return trail;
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
  // Someone lost long before this reel began still belongs where they were last heard.
  for (const node of known.nodes.values()) {
    if (node.status === "gone" && isLocated(node) && node.time <= time) nodes.set(node.id, node);
  }
  const areas = known.plan.shapes.filter(({ kind }) => kind === "room" || kind === "zone");
  for (const [id, all] of reel.tracks) {
    const points = all.slice(0, all.findLastIndex((point) => point[0] <= time) + 1);
    const last = points.at(-1);
    if (!last || nodes.has(id)) continue;
    const [at, x, y, floor, cov_xx, cov_xy, cov_yy, frame] = last;
    const { kind = "unknown", name, team } = known.nodes.get(id) ?? {};
    const around = areas.filter(
      (area) => !frame && area.floors.includes(floor) && covers(area, [x, y]),
    );
    const silence = time - at - reel.step;
    nodes.set(id, {
      ...{ id, kind, name, team, time: at, last_heard: at, x, y, floor, cov_xx, cov_xy, cov_yy },
      ...(frame && { frame }),
      status: silence > GONE_AFTER ? "gone" : silence > STALE_AFTER ? "stale" : "live",
      room: around.find((area) => area.kind === "room")?.id,
      zones: [...new Set(around.filter((area) => area.kind === "zone").map((zone) => zone.id))],
    });
    trails.set(id, trailOf(points, time - TRAIL_SPAN));
  }
  const raised = known.events.filter((event) => event.alert && event.time <= time);
  const flags = flagsOf(raised, time, (event) => (event.acknowledged_at ?? Infinity) > time);
  return { time, past: true, nodes, trails, flags, links: [], truth: [] };
}

/**
 * The roll call of a past scene, by where each estimate lies.
 * @param {Scene} scene
 * @param {Plan} plan
 * @returns {RollCall}
 */
export function rollCallOf(scene, plan) {
  const nodes = [...scene.nodes.values()];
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
    elsewhere: nodes.filter((node) => !node.room && !node.zones?.length).map((node) => node.id),
    unlocated: [],
  };
}
