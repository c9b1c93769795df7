// Marks the links that something stands in the way of.
import { stroke } from "./plan.js";
/** @import { Brush } from "./plan.js" */
/** @import { Spot } from "./swarm.js" */

/** In pixels: half the length of the bar across a link. */
const BAR = 5;

/**
 * A line with a bar across it. Links to anchors are many, so only the selected node shows them.
 * @param {Brush} brush
 * @param {Map<string, Spot>} spots
 * @param {(id: string) => {left: number, top: number} | undefined} anchorAt
 */
export function paintBlocked({ context, palette }, spots, anchorAt) {
  for (const { node, left, top, selected, visible, detail } of spots.values()) {
    if (!visible || detail !== "full" || node.status !== "live") continue;
    for (const id of node.blocked ?? []) {
      const other = spots.get(id) ?? (selected ? anchorAt(id) : undefined);
      if (!other) continue;
      const angle = Math.atan2(other.top - top, other.left - left);
      const [x, y] = [(left + other.left) / 2, (top + other.top) / 2];
      context.beginPath();
      context.moveTo(left, top);
      context.lineTo(other.left, other.top);
      context.globalAlpha = selected ? 0.9 : 0.2;
      stroke(context, palette.caution, selected ? 1.5 : 1, [2, 3]);
      context.beginPath();
      context.moveTo(x - BAR * Math.sin(angle), y + BAR * Math.cos(angle));
      context.lineTo(x + BAR * Math.sin(angle), y - BAR * Math.cos(angle));
      context.globalAlpha = selected ? 1 : 0.5;
      stroke(context, palette.caution, 2);
    }
  }
  context.globalAlpha = 1;
}
