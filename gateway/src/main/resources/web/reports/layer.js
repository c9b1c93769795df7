// A heat map or paths under the nodes, with a key that takes them away again.
import { byId, h, setText } from "../dom.js";
import { iconButton } from "../icons.js";
import { stroke, trace } from "../map/plan.js";
import { duration } from "../wording.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Brush } from "../map/plan.js" */
/** @import { Point } from "../state/geometry.js" */
/** @import { Page } from "../state/page.js" */

/** @typedef {{floor: number, x: number, y: number, size: number, seconds: number}} HeatCell */
/** @typedef {{node: string, stretch: number, x: number, y: number, floor: number}} PathPoint */

/** From a moment to the longest stay. It darkens throughout, and has no red, which means SOS. */
const SHADES = ["#c7e9b4", "#7fcdbb", "#41b6c4", "#1d91c0", "#225ea8", "#0c2c84"];

/**
 * On a logarithmic scale, or one parked truck would leave every aisle pale.
 * @param {HeatCell[]} cells
 * @param {number} most in seconds
 * @returns {(brush: Brush, floor: number) => void}
 */
const heatPainter =
  (cells, most) =>
  ({ context, lens }, floor) => {
    for (const { x, y, size, seconds } of cells.filter((cell) => cell.floor === floor)) {
      const [left, right] = [x - size / 2, x + size / 2].map((at) => Math.round(lens.x(at)));
      const [top, bottom] = [y + size / 2, y - size / 2].map((at) => Math.round(lens.y(at)));
      const shade = Math.floor((SHADES.length * Math.log1p(seconds)) / Math.log1p(most));
      context.fillStyle = SHADES[Math.min(SHADES.length - 1, shade || 0)];
      context.fillRect(left, top, right - left, bottom - top);
    }
  };

/**
 * @param {PathPoint[]} points by node, and then in time order
 * @returns {(brush: Brush, floor: number) => void}
 */
const pathPainter = (points) => (brush, floor) => {
  /** @type {Map<string, Point[][]>} */
  const paths = new Map();
  points.forEach(({ node, stretch, x, y, floor: on }, i) => {
    const own = paths.get(node) ?? [];
    paths.set(node, own);
    if (on !== floor) return;
    const before = points[i - 1];
    if (before?.node !== node || before.stretch !== stretch || before.floor !== on) own.push([]);
    own.at(-1)?.push([x, y]);
  });
  const colours = brush.palette.teams.slice(1);
  [...paths.values()].forEach((own, i) => {
    trace(brush, own, false);
    stroke(brush.context, colours[i % colours.length], 1.5);
  });
};

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function reportLayer(page, map) {
  /** @type {ReturnType<typeof pathPainter> | undefined} */
  let paint;
  const [title, longest, bar] = [h("strong"), h("span"), h("span", { class: "shades" })];
  bar.style.background = `linear-gradient(to right, ${SHADES.join(", ")})`;
  const scale = h("div", { class: "buttons note" }, "0", bar, longest);

  /** @type {(words: string, painter?: typeof paint) => void} */
  const show = (words, painter) => {
    setText(title, words);
    paint = painter;
    page.changed();
  };
  const key = byId("frame").appendChild(
    h(
      "div",
      { id: "report-key", class: "buttons", hidden: true },
      h("div", {}, title, scale),
      iconButton("close", "Hide the report", () => show("")),
    ),
  );

  // The swarm is drawn many times a second, and this only when the view changes.
  const kept = h("canvas");
  /** @type {unknown[]} */
  let keptFor = [];
  map.canvas.underlays.push((brush) => {
    const { context, lens, palette } = brush;
    const own = kept.getContext("2d");
    if (!paint || key.hidden || !own) return;
    const { width, height } = context.canvas;
    const view = [paint, page.floor, palette, width, height, lens.scale, lens.x(0), lens.y(0)];
    if (view.some((each, i) => each !== keptFor[i])) {
      keptFor = view;
      Object.assign(kept, { width, height });
      own.setTransform(context.getTransform());
      own.globalAlpha = 0.75;
      paint({ ...brush, context: own }, page.floor);
    }
    context.drawImage(kept, 0, 0, lens.width, lens.height);
  });

  return {
    /** @type {(words: string, cells: HeatCell[]) => void} */
    showHeat(words, cells) {
      const most = cells.reduce((max, { seconds }) => Math.max(max, seconds), 0);
      scale.hidden = false;
      setText(longest, duration(most));
      show(words, heatPainter(cells, most));
    },
    /** @type {(words: string, points: PathPoint[]) => void} */
    showPaths(words, points) {
      scale.hidden = true;
      show(words, pathPainter(points));
    },
    update() {
      key.hidden = !paint || page.mode === "setup" || page.frame !== undefined;
    },
  };
}
