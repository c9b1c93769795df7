// A rack's bays and its name.
/** @import { Point } from "../state/geometry.js" */
/** @import { Shape } from "../state/site.js" */
/** @import { Brush } from "./plan.js" */

/** In pixels: the least width of a bay for its edges to be drawn, and for its number. */
const EDGED = 5;
const NUMBERED = 22;

/** In pixels: the least depth of a rack that has room for text. */
const LETTERED = 9;

/**
 * Bays are drawn for a rack of four corners, and count along its longer side from the first.
 * @param {Brush} brush
 * @param {Shape} rack
 */
export function paintBays({ context, lens, palette }, { id, parts, bays = 1 }) {
  const ring = parts[0]?.[0];
  if (ring?.length !== 5) return;
  const [[x, y], next, , previous] = ring;
  const [along, across] = [next, previous]
    .map(([toX, toY]) => [toX - x, toY - y])
    .sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
  /** @type {(bay: number, depth: number) => Point} */
  const at = (bay, depth) => [
    x + (along[0] * bay) / bays + across[0] * depth,
    y + (along[1] * bay) / bays + across[1] * depth,
  ];
  const width = (Math.hypot(...along) * lens.scale) / bays;
  const numbers = Array.from({ length: bays }, (_, i) => i);
  context.beginPath();
  for (const i of width < EDGED ? [] : numbers) {
    const [near, far] = [at(i, 0), at(i, 1)];
    context.moveTo(lens.x(near[0]), lens.y(near[1]));
    context.lineTo(lens.x(far[0]), lens.y(far[1]));
  }
  context.strokeStyle = palette.room;
  context.lineWidth = 1;
  context.stroke();
  const depth = Math.hypot(...across) * lens.scale;
  if (depth < LETTERED) return;

  context.save();
  context.font = `600 ${Math.min(12, depth)}px ${palette.font}`;
  context.fillStyle = palette["room-name"];
  context.textBaseline = "middle";
  context.textAlign = "center";
  for (const i of width < NUMBERED ? [] : numbers) {
    const [east, north] = at(i + 0.5, 0.5);
    context.fillText(String(i + 1), lens.x(east), lens.y(north));
  }
  // The name stands before the first bay, in line with the rack and never upside down.
  const [east, north] = at(0, 0.5);
  const backwards = along[0] < 0;
  context.translate(lens.x(east), lens.y(north));
  context.rotate(-Math.atan2(along[1], along[0]) + (backwards ? Math.PI : 0));
  context.textAlign = backwards ? "left" : "right";
  context.fillText(id, backwards ? 4 : -4, 0);
  context.restore();
}
