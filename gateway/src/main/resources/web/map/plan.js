// Paints what does not move: the grid, the picture, the drawn plan and the scale bar.
import { paintBays } from "./racks.js";
/** @import { Point } from "../state/geometry.js" */
/** @import { Picture, Shape } from "../state/site.js" */
/** @import { Palette } from "./palette.js" */
/** @import { Lens } from "./viewport.js" */

/** @typedef {{context: CanvasRenderingContext2D, lens: Lens, palette: Palette}} Brush */

/** In pixels: the least spacing of the grid, which is also the length of the scale bar. */
const GRID_SPACING = 56;

/** In metres: how thick walls are drawn, within the pixels that stay legible. */
const WALL_THICKNESS = 0.16;

/** In pixels, of the names of rooms and zones. */
const LINE_HEIGHT = 14;

/**
 * The shortest of 1, 2, 5, 10, 20… metres that spans the grid's spacing.
 * @param {Lens} lens
 */
function gridStep(lens) {
  const least = GRID_SPACING / lens.scale;
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}

/**
 * @param {Brush} brush
 * @param {Point[][]} paths
 * @param {boolean} closed
 */
export function trace({ context, lens }, paths, closed) {
  context.beginPath();
  for (const path of paths) {
    path.forEach(([x, y], i) => context[i ? "lineTo" : "moveTo"](lens.x(x), lens.y(y)));
    if (closed) context.closePath();
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} colour
 * @param {number} width
 * @param {number[]} dash
 */
export function stroke(context, colour, width, dash = []) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.setLineDash(dash);
  context.stroke();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} colour
 */
export function fill(context, colour, opacity = 1) {
  const before = context.globalAlpha;
  context.fillStyle = colour;
  context.globalAlpha = before * opacity;
  context.fill("evenodd");
  context.globalAlpha = before;
}

/** @param {Brush} brush */
export function paintGrid({ context, lens, palette }) {
  const step = gridStep(lens);
  const [west, north] = lens.toSite(0, 0);
  const [east, south] = lens.toSite(lens.width, lens.height);
  context.fillStyle = palette.grid;
  for (let x = Math.ceil(west / step) * step; x < east; x += step) {
    context.fillRect(Math.round(lens.x(x)), 0, 1, lens.height);
  }
  for (let y = Math.ceil(south / step) * step; y < north; y += step) {
    context.fillRect(0, Math.round(lens.y(y)), lens.width, 1);
  }
}

/** @param {Lens} lens */
export function scaleBarBox(lens) {
  return { left: 14, top: lens.height - 34, width: gridStep(lens) * lens.scale, height: 20 };
}

/** @param {Brush} brush */
export function paintScaleBar({ context, lens, palette }) {
  const step = gridStep(lens);
  const { left, top, width, height } = scaleBarBox(lens);
  const [right, bottom] = [left + width, top + height];
  context.beginPath();
  context.moveTo(left, bottom - 6);
  context.lineTo(left, bottom);
  context.lineTo(right, bottom);
  context.lineTo(right, bottom - 6);
  stroke(context, palette.ink, 1.5);
  context.font = `500 12px ${palette.font}`;
  context.fillStyle = palette.ink;
  context.textAlign = "center";
  const length = step >= 1000 ? `${step / 1000} km` : `${Number(step.toPrecision(1))} m`;
  context.fillText(length, (left + right) / 2, bottom - 6);
  context.textAlign = "left";
}

/**
 * @param {Brush} brush
 * @param {ImageBitmap} bitmap
 * @param {Picture} picture
 */
export function paintPicture({ context, lens }, bitmap, { bounds, turn = 0 }) {
  const [west, south, east, north] = bounds;
  const [width, height] = [lens.x(east) - lens.x(west), lens.y(south) - lens.y(north)];
  context.save();
  context.translate(lens.x((west + east) / 2), lens.y((south + north) / 2));
  context.rotate(-turn);
  // Faded, so that what is drawn over it stands out.
  context.globalAlpha = 0.6;
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, -width / 2, -height / 2, width, height);
  context.restore();
}

/**
 * @param {Brush} brush
 * @param {Shape[]} shapes from the bottom up
 * @param {boolean} overlay whether there is a picture or a map beneath, which rooms must not hide
 */
export function paintShapes(brush, shapes, overlay) {
  const { context, lens, palette } = brush;
  const thickness = Math.min(6, Math.max(1.5, WALL_THICKNESS * lens.scale));
  for (const { kind, parts, area } of shapes) {
    for (const paths of parts) {
      trace(brush, paths, area);
      if (kind === "floor" || kind === "room") {
        fill(context, palette.room, overlay ? 0.25 : 1);
        stroke(context, overlay ? palette.muted : palette.obstacle, 1);
      } else if (kind === "stairs") {
        fill(context, palette.obstacle, 0.35);
        stroke(context, palette.muted, 1, [2, 3]);
      } else if (kind === "obstacle" || kind === "rack") {
        fill(context, palette.obstacle, 0.7);
      } else if (kind === "zone") {
        fill(context, palette.zone, 0.13);
        stroke(context, palette.zone, 2, [7, 4]);
      } else if (kind === "wall") {
        context.lineCap = "square";
        stroke(context, palette.wall, thickness);
        context.lineCap = "butt";
      } else if (kind === "door") {
        stroke(context, palette.room, thickness + 2);
        stroke(context, palette.door, 1.5, [3, 2]);
      }
    }
  }
  context.setLineDash([]);
  shapes.forEach((shape) => (shape.kind === "rack" ? paintBays : paintName)(brush, shape));
}

/**
 * A room is named at its top and a zone at its bottom, since they often share an outline.
 * @param {Brush} brush
 * @param {Shape} shape
 */
function paintName({ context, lens, palette }, { kind, id, bounds, parts }) {
  const name = kind === "stairs" ? "Stairs" : kind === "room" || kind === "zone" ? id : "";
  if (!name || !bounds) return;
  const [west, south, east, north] = bounds;
  const zone = kind === "zone";
  context.font = `${zone ? 700 : 500} 12px ${palette.font}`;
  const room = (east - west) * lens.scale - 10;
  const widthOf = (/** @type {string} */ text) => context.measureText(text).width;
  const lines = widthOf(name) <= room ? [name] : name.split(" ");
  const tall = (north - south) * lens.scale >= LINE_HEIGHT * lines.length + 6;
  // A hazard is named even where a word of it sticks out.
  const fits = lines.every((line) => widthOf(line) <= room * (zone ? 2 : 1.1));
  if (!tall || !fits) return;
  // The corner of the bounds lies outside an L-shaped area; its own corner does not.
  const edge = zone ? south : north;
  const left = Math.min(...parts.flat(2).flatMap(([x, y]) => (y === edge ? [x] : [])));
  const first = lens.y(edge) + (zone ? 6 - LINE_HEIGHT * lines.length : 17);
  context.fillStyle = zone ? palette.zone : palette["room-name"];
  lines.forEach((line, i) => context.fillText(line, lens.x(left) + 7, first + i * LINE_HEIGHT));
}
