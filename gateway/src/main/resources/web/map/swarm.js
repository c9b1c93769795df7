// Paints what moves: nodes with their ellipses, trails and links, and a demo's true positions.
import { isLocated, onOneLevel } from "../server/contract.js";
import { ellipseOf } from "../state/geometry.js";
import { TRAIL_SPAN } from "../state/live.js";
import { teamColour } from "./palette.js";
import { fill, stroke } from "./plan.js";
/** @import { LocatedNode } from "../server/contract.js" */
/** @import { Flag } from "../state/alerts.js" */
/** @import { Scene } from "../state/live.js" */
/** @import { Glide } from "./glide.js" */
/** @import { Brush } from "./plan.js" */

/**
 * A node as it stands on the canvas.
 * @typedef {object} Spot
 * @property {LocatedNode} node
 * @property {number} left
 * @property {number} top
 * @property {number} radius
 * @property {string} kind
 * @property {string} status
 * @property {string} colour
 * @property {Flag | undefined} flag
 * @property {boolean} selected
 * @property {boolean} visible
 * @property {"full" | "faint" | "none"} detail how its ellipse, trail and links are drawn
 * @property {number} weight how much it matters, for who is on top and who gets a label
 */

/** With more nodes than this in view, markers shrink and details turn faint. */
export const CROWD = 150;

/** With more than this, faint details would merge into a haze. They return on zooming in. */
const THRONG = 500;

/** The weight from which a node is never left unlabelled: selected, or with an SOS. */
export const VITAL = 8;

const PULSE_MS = 1400;

/**
 * The nodes of a floor, least important first.
 * @param {Brush} brush
 * @param {Scene} scene
 * @param {{floor: number, frame?: string, selected: string | undefined, glide: Glide}} view
 */
export function spotsOf({ lens, palette }, scene, { selected, glide, ...level }) {
  /** @type {Spot[]} */
  const spots = [];
  for (const node of scene.nodes.values()) {
    if (!isLocated(node) || !onOneLevel(node, level)) continue;
    const [x, y] = glide.at(node);
    const [left, top] = [lens.x(x), lens.y(y)];
    const flag = scene.flags.get(node.id);
    const urgency = flag ? (flag.event.type === "sos" ? 2 * VITAL : 4) : 0;
    const standing = node.kind === "person" ? 2 : node.kind === "asset" ? 0 : 1;
    spots.push({
      node,
      left,
      top,
      radius: 0,
      detail: "full",
      kind: node.kind,
      status: node.status,
      colour: palette.teams[teamColour(node.team)],
      flag,
      selected: node.id === selected,
      visible: left > -10 && top > -10 && left < lens.width + 10 && top < lens.height + 10,
      weight: urgency + standing + (node.id === selected ? VITAL : 0),
    });
  }
  const visible = spots.filter((spot) => spot.visible);
  // Resting assets must not take the detail from the people and vehicles among them.
  const movers = visible.filter((spot) => spot.kind !== "asset").length;
  for (const spot of spots) {
    const asset = spot.kind === "asset";
    const count = asset ? visible.length : movers;
    const vital = spot.weight >= VITAL;
    spot.radius = vital ? 8 : (count > THRONG ? 4 : count > CROWD ? 5 : 7) - Number(asset);
    spot.detail = vital
      ? "full"
      : count > THRONG
        ? "none"
        : asset || count > CROWD
          ? "faint"
          : "full";
  }
  return spots.sort((a, b) => a.weight - b.weight);
}

/**
 * @param {Brush} brush
 * @param {Spot[]} spots
 */
export function paintEllipses({ context, lens }, spots) {
  for (const { node, left, top, radius, colour, weight, detail } of spots) {
    if (detail === "none") continue;
    const faint = detail === "faint";
    const { major, minor, angle } = ellipseOf(node);
    const reach = major * lens.scale;
    const beyond = Math.max(-left, -top, left - lens.width, top - lens.height);
    if (reach <= radius || beyond > reach) continue;
    const vital = weight >= VITAL;
    context.beginPath();
    context.ellipse(left, top, reach, minor * lens.scale, -angle, 0, 2 * Math.PI);
    if (!faint) fill(context, colour, vital ? 0.16 : 0.08);
    context.globalAlpha = vital ? 1 : faint ? 0.35 : 0.6;
    stroke(context, colour, vital ? 1.5 : faint ? 0.5 : 1);
    context.globalAlpha = 1;
  }
}

/**
 * Where the selected node may have gone during its silence: dashed, and named as a prediction.
 * @param {Brush} brush
 * @param {Spot[]} spots
 */
export function paintPrediction({ context, lens, palette }, spots) {
  const spot = spots.find(({ selected }) => selected);
  const guess = spot?.node.prediction;
  if (!spot || !guess || spot.status !== "stale" || !onOneLevel(guess, spot.node)) return;
  const { major, minor, angle } = ellipseOf(guess);
  const [left, top] = [lens.x(guess.x), lens.y(guess.y)];
  context.beginPath();
  context.ellipse(left, top, major * lens.scale, minor * lens.scale, -angle, 0, 2 * Math.PI);
  stroke(context, palette.muted, 1, [4, 4]);
  context.font = `italic 12px ${palette.font}`;
  context.fillStyle = palette.muted;
  const text = "Predicted, not measured";
  const edge = top - Math.hypot(major * Math.sin(angle), minor * Math.cos(angle)) * lens.scale;
  context.fillText(text, left - context.measureText(text).width / 2, Math.max(14, edge - 5));
}

/**
 * @param {Brush} brush
 * @param {Spot[]} spots
 * @param {Scene} scene
 */
export function paintTrails({ context, lens }, spots, scene) {
  context.lineJoin = "round";
  for (const { node, left, top, colour, visible, selected, detail } of spots) {
    const trail = scene.trails.get(node.id);
    if (!visible || detail === "none" || !trail || trail.length < 2) continue;
    context.beginPath();
    context.moveTo(left, top);
    // The newest footprint may lie ahead of a marker that is still gliding.
    for (let i = trail.length - 1; i >= 0; i--) {
      const { time, x, y } = trail[i];
      if (!onOneLevel(trail[i], node) || time < scene.time - TRAIL_SPAN) break;
      if (time < node.time) context.lineTo(lens.x(x), lens.y(y));
    }
    context.globalAlpha = selected ? 0.9 : 0.35;
    stroke(context, colour, selected ? 2.5 : detail === "faint" ? 0.5 : 2);
  }
  context.globalAlpha = 1;
}

/**
 * @param {Brush} brush
 * @param {Map<string, Spot>} spots
 * @param {[string, string][]} links
 */
export function paintLinks({ context, palette }, spots, links) {
  for (const [one, other] of links) {
    const [a, b] = [spots.get(one), spots.get(other)];
    if (!a || !b || !(a.visible || b.visible)) continue;
    const selected = a.selected || b.selected;
    if (!selected && (a.detail === "none" || b.detail === "none")) continue;
    const faint = a.detail === "faint" || b.detail === "faint";
    context.beginPath();
    context.moveTo(a.left, a.top);
    context.lineTo(b.left, b.top);
    context.globalAlpha = selected ? 0.7 : 0.25;
    if (selected) stroke(context, palette.accent, 1.2, [5, 3]);
    else stroke(context, palette.muted, faint ? 0.5 : 1, faint ? [] : [2, 3]);
  }
  context.globalAlpha = 1;
}

/**
 * A cross at each true position, tied to its estimate.
 * @param {Brush} brush
 * @param {Map<string, Spot>} spots
 * @param {Scene["truth"]} truth of this floor
 */
export function paintTruth({ context, lens, palette }, spots, truth) {
  context.fillStyle = palette.ink;
  for (const { id, x, y } of truth) {
    const [left, top] = [lens.x(x), lens.y(y)];
    const spot = spots.get(id);
    if (spot?.detail === "none") continue;
    const arm = 0.65 * (spot?.radius ?? 5);
    if (spot?.visible && Math.hypot(left - spot.left, top - spot.top) > spot.radius) {
      context.beginPath();
      context.moveTo(spot.left, spot.top);
      context.lineTo(left, top);
      stroke(context, palette.ink, 0.5);
    }
    context.fillRect(left - arm, top - 0.6, 2 * arm, 1.2);
    context.fillRect(left - 0.6, top - arm, 1.2, 2 * arm);
  }
}

/**
 * The rings of the selected node and of those with an alert. An open SOS pulses.
 * @param {Brush} brush
 * @param {Spot[]} spots
 * @param {number} now in milliseconds
 */
export function paintRings({ context, palette }, spots, now) {
  for (const { left, top, radius, flag, selected, visible } of spots) {
    if (!visible || !(flag || selected)) continue;
    const ring = (/** @type {number} */ size) => {
      context.beginPath();
      context.arc(left, top, size, 0, 2 * Math.PI);
    };
    const sos = flag?.event.type === "sos";
    if (sos && flag.open) {
      const phase = (now % PULSE_MS) / PULSE_MS;
      ring(radius + 8 + 34 * phase);
      fill(context, palette.danger, 0.45 * (1 - phase));
    }
    ring(radius + 5);
    if (flag) stroke(context, sos ? palette.danger : palette.caution, sos ? 4 : 2.5);
    ring(radius + (flag ? 10 : 5));
    if (selected) stroke(context, palette.ink, 2);
  }
}
