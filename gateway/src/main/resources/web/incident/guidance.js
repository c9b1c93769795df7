// The way from a chosen rescuer to the selected node: in words on its panel, and as a line on the map.
import { byId, h, setText } from "../dom.js";
import { fill, stroke, trace } from "../map/plan.js";
import { labelled, setChoices } from "../panels/dialog.js";
import { isLocated } from "../server/contract.js";
import { polled } from "../server/poll.js";
import * as work from "../server/work.js";
import { SIGMAS_95, alphabetical, counted, margin, nameOf } from "../wording.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Brush } from "../map/plan.js" */
/** @import { Guidance, Waypoint } from "../server/work.js" */
/** @import { Page } from "../state/page.js" */

const PERIOD_MS = 2000;

/** Counter-clockwise from east, on the globe and on a map that has no north. */
const COMPASS = [
  "east",
  "north-east",
  "north",
  "north-west",
  "west",
  "south-west",
  "south",
  "south-east",
];
const SCREEN = [
  "right",
  "top right",
  "top",
  "top left",
  "left",
  "bottom left",
  "bottom",
  "bottom right",
];

const ALONG = {
  plan: "through the plan's doors and stairs",
  tracks: "along ways that have been walked; they may no longer be safe",
};

/**
 * @param {Guidance} way
 * @param {boolean} hasNorth
 */
export function guidanceWords({ distance, sigma, bearing, rise, floors, along, route }, hasNorth) {
  const eighth = (Math.round(bearing / (Math.PI / 4)) + 8) % 8;
  const direction = hasNorth ? `to the ${COMPASS[eighth]}` : `to the map's ${SCREEN[eighth]}`;
  const climb = `${floors > 0 ? "Up" : "Down"} ${counted(Math.abs(floors), "floor")}, ${Math.abs(rise).toFixed(1)} m`;
  const length = route
    .slice(1)
    .reduce((sum, to, i) => sum + Math.hypot(to.x - route[i].x, to.y - route[i].y), 0);
  return [
    `${Math.round(distance)} m ${margin(SIGMAS_95 * sigma)} ${direction}`,
    floors === 0 ? "On the same floor" : climb,
    along === "none" ? "No route is known" : `Route: ${Math.round(length)} m ${ALONG[along]}`,
  ];
}

/**
 * Solid on the floor in view and dotted on the others, with a ring where it changes floor.
 * @param {Brush} brush
 * @param {Waypoint[]} route
 * @param {number | undefined} floor none shows all floors alike
 */
function paintRoute(brush, route, floor) {
  const { context, lens, palette } = brush;
  const legs = route.slice(1).map((to, i) => ({ from: route[i], to }));
  context.save();
  context.lineCap = context.lineJoin = "round";
  for (const here of [false, true]) {
    const shown = legs.filter(({ from }) => (from.floor === (floor ?? from.floor)) === here);
    trace(
      brush,
      shown.map(({ from, to }) => [
        [from.x, from.y],
        [to.x, to.y],
      ]),
      false,
    );
    if (here) stroke(context, palette.surface, 8);
    stroke(context, palette.accent, here ? 4 : 2.5, here ? [] : [1, 7]);
  }
  context.font = `700 12px ${palette.font}`;
  context.textAlign = "center";
  for (const { from, to } of legs.filter((leg) => leg.from.floor !== leg.to.floor)) {
    if (floor !== undefined && from.floor !== floor && to.floor !== floor) continue;
    context.beginPath();
    context.arc(lens.x(to.x), lens.y(to.y), 10, 0, 2 * Math.PI);
    fill(context, palette.accent);
    context.fillStyle = palette.surface;
    context.fillText(to.floor > from.floor ? "↑" : "↓", lens.x(to.x), lens.y(to.y) + 4);
  }
  context.restore();
}

/**
 * Mount it after the node's panel.
 * @param {Page} page
 * @param {SiteMap} map
 */
export function mountGuidance(page, map) {
  /** @type {Waypoint[]} */
  let route = [];
  /** @type {string | undefined} */
  let goal;
  const rescuer = h("select", { id: "rescuer", onchange: () => page.changed() });
  const lines = [h("strong"), h("p"), h("p", { class: "note" })];
  const element = h("div", { id: "guidance" }, labelled("Guide someone here", rescuer), ...lines);
  byId("node").querySelector(".facts")?.before(element);
  const latest = polled(
    PERIOD_MS,
    (key) => work.guidance(.../** @type {[string, string]} */ (JSON.parse(key))),
    () => page.changed(),
  );
  map.canvas.underlays.push((brush) => {
    const { frame } = page.live.nodes.get(goal ?? "") ?? {};
    if (frame === page.frame) paintRoute(brush, route, frame ? undefined : page.floor);
  });

  return () => {
    if (goal !== page.selected) rescuer.value = "";
    goal = page.selected;
    const node = page.mode === "live" ? page.live.nodes.get(goal ?? "") : undefined;
    const others =
      node && isLocated(node)
        ? [...page.live.nodes.values()].filter(
            (each) =>
              each !== node &&
              ["person", "vehicle", "robot"].includes(each.kind) &&
              isLocated(each) &&
              !each.left,
          )
        : [];
    others.sort((a, b) => alphabetical(nameOf(a), nameOf(b)));
    setChoices(rescuer, [
      ["", "Nobody"],
      ...others.map((each) => /** @type {[string, string]} */ ([each.id, nameOf(each)])),
    ]);
    element.hidden = others.length === 0;
    const { value, error } = rescuer.value ? latest(JSON.stringify([goal, rescuer.value])) : {};
    const words = value
      ? guidanceWords(value, Boolean(page.plan().origin) && !node?.frame)
      : ["", error ? `No guidance: ${error}.` : ""];
    lines.forEach((line, i) => setText(line, words[i] ?? ""));
    route = value?.route ?? [];
  };
}
