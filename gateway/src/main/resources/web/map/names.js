// Paints the labels of nodes and anchors, as many as there is room for.
import { ageOf, isCurrent } from "../state/sighting.js";
import { duration, flagWord, nameOf } from "../wording.js";
import { fill, stroke } from "./plan.js";
import { CROWD, VITAL } from "./swarm.js";
/** @import { Box, LabelSpace } from "./labels.js" */
/** @import { Brush } from "./plan.js" */
/** @import { Spot } from "./swarm.js" */

/** @typedef {{id: string, left: number, top: number, radius: number, status: string}} AnchorSpot */

/** More than this many are no longer read, only seen as clutter. */
const MOST_LABELS = 40;

/** In characters; the roster has the whole name. */
const LONGEST_NAME = 28;

const HEIGHT = 19;
const PADDING = 5;

/** @param {string} name */
function shortened(name) {
  const characters = [...name];
  return characters.length > LONGEST_NAME
    ? `${characters.slice(0, LONGEST_NAME - 1).join("")}…`
    : name;
}

/**
 * @param {Spot} spot
 * @param {number} time
 */
function labelOf({ node, flag }, time) {
  const name = shortened(nameOf(node));
  const calm = isCurrent(node, time) || (node.status === "live" && !flag);
  const age = calm ? "" : ` · ${duration(ageOf(node, time))} ago`;
  if (flag?.event.type === "sos") return `SOS · ${name}${age}`;
  if (flag) return `${name} · ${flagWord(flag.event, node)}${age}`;
  return node.status === "left" ? `${name} · signed off` : name + age;
}

/**
 * Joins a label to its marker, since in a group it may stand as near to another.
 * @param {CanvasRenderingContext2D} context
 * @param {{left: number, top: number, radius: number}} marker
 * @param {Box} box
 * @param {string} colour
 */
function tether(context, { left, top, radius }, box, colour) {
  const x = Math.min(Math.max(left, box.left + 1), box.left + box.width - 1);
  const y = Math.min(Math.max(top, box.top + 1), box.top + box.height - 1);
  const share = radius / Math.hypot(x - left, y - top);
  context.beginPath();
  context.moveTo(left + share * (x - left), top + share * (y - top));
  context.lineTo(x, y);
  stroke(context, colour, 1.2);
}

/**
 * @param {Brush} brush
 * @param {LabelSpace} space
 * @param {{spots: Spot[], anchors: AnchorSpot[], time: number, all: boolean}} content the spots
 *     are those in view, least important first; without `all`, only vital ones get a label
 */
export function paintNames({ context, palette }, space, { spots, anchors, time, all }) {
  const crowded = spots.length > CROWD;

  // In a crowd a label may cover a pallet, or no person would have one.
  for (const { left, top, radius } of [
    ...anchors,
    ...spots.filter((spot) => !crowded || spot.weight > 0),
  ]) {
    space.take({
      left: left - radius,
      top: top - radius,
      width: 2 * radius - 1,
      height: 2 * radius - 1,
    });
  }
  const wanted = spots.filter(({ weight }) => weight >= VITAL || (all && (!crowded || weight > 0)));
  const labels = [];
  for (const spot of wanted.reverse().slice(0, CROWD)) {
    const vital = spot.weight >= VITAL;
    if (!vital && labels.length >= (crowded ? MOST_LABELS / 2 : MOST_LABELS)) break;
    const text = labelOf(spot, time);
    const font = (context.font = `${vital ? 700 : 500} 12px ${palette.font}`);
    const size = { width: context.measureText(text).width + 2 * PADDING, height: HEIGHT };
    const ringed = { ...spot, radius: spot.radius + (spot.flag ? 6 : 0) + (spot.selected ? 5 : 0) };
    const box = space.place(`node ${spot.node.id}`, ringed, size, vital);
    if (box) labels.push({ spot, text, font, box });
  }
  context.font = `500 11px ${palette.font}`;
  for (const anchor of all && anchors.length <= MOST_LABELS ? anchors : []) {
    const text = shortened(anchor.id) + (anchor.status === "stale" ? " · silent" : "");
    const size = { width: context.measureText(text).width, height: 12 };
    const box = space.place(`anchor ${anchor.id}`, anchor, size, false);
    if (!box) continue;
    tether(context, anchor, box, palette.door);
    context.beginPath();
    context.roundRect(box.left - 2, box.top - 1, box.width + 4, box.height + 2, 3);
    fill(context, palette.room, 0.75);
    context.fillStyle = palette.muted;
    context.fillText(text, box.left, box.top + 10);
  }
  for (const { spot, box } of labels) tether(context, spot, box, spot.colour);
  for (const { spot, text, font, box } of labels.reverse()) {
    const sos = spot.flag?.event.type === "sos";
    const loud = sos && spot.flag?.open;
    const rim = sos ? palette.danger : spot.flag ? palette.caution : spot.colour;

    context.beginPath();
    context.roundRect(box.left, box.top, box.width, box.height, 4);
    fill(context, loud ? palette.danger : palette.surface, spot.weight >= VITAL ? 1 : 0.88);
    stroke(context, rim, spot.flag || spot.selected ? 1.5 : 0.6);
    context.font = font;
    context.fillStyle = loud ? "white" : palette.ink;
    context.fillText(text, box.left + PADDING, box.top + 13.5);
  }
}
