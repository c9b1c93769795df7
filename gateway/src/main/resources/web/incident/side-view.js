// Who is how high, beside the map. It shows only while people are at different heights.
import { byId, h, keyedList, setAttribute, setText } from "../dom.js";
import { teamColour } from "../map/palette.js";
import { isLocated } from "../server/contract.js";
import { SIGMAS_95, floorWords, heightWords, nameOf } from "../wording.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { LocatedNode } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */

/** In metres: a usual storey, and a radio's height above it, where only the floor is known. */
const STOREY = 3;
const WORN = 1.2;

/** In metres: the difference in height that brings the view up. */
const APART = 2.5;

/** In pixels: the height of a name, the margin above and below, and the lanes that dots stand in. */
const ROW = 18;
const MARGIN = 34;
const LANES = 5;
const LANE = 5;

/** @type {(node: LocatedNode) => number} */
const heightOf = (node) => node.z ?? node.floor * STOREY + WORN;

/**
 * Places for labels, a row apart and within two ends, near those that are wanted.
 * @param {number[]} wanted ascending
 * @param {number} first
 * @param {number} last
 */
export function spreadOut(wanted, first, last) {
  /** @type {{start: number, count: number}[]} */
  const runs = [];
  for (const place of wanted) {
    let run = { start: place, count: 1 };
    for (;;) {
      run.start = Math.max(first, Math.min(run.start, last - ROW * (run.count - 1)));
      const above = runs.at(-1);
      if (!above || above.start + ROW * above.count <= run.start) break;
      const count = above.count + run.count;
      const start =
        (above.start * above.count + (run.start - ROW * above.count) * run.count) / count;
      run = { start, count };
      runs.pop();
    }
    runs.push(run);
  }
  return runs.flatMap(({ start, count }) =>
    Array.from({ length: count }, (_, i) => start + ROW * i),
  );
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function mountSideView(page, map) {
  const [ticks, people] = [h("div", { "aria-hidden": "true" }), h("div")];
  const element = byId("frame").appendChild(
    h(
      "section",
      { id: "side-view", "aria-label": "Heights", hidden: true },
      h("h3", {}, "Height, m"),
      ticks,
      people,
    ),
  );
  let [low, high] = [0, 1];
  /** @type {(metres: number) => number} */
  const pixelOf = (metres) =>
    MARGIN +
    ((high - Math.max(low, Math.min(high, metres))) / (high - low)) *
      (element.clientHeight - 1.5 * MARGIN);

  /** @type {(metres: number[]) => void} */
  const showTicks = keyedList(ticks, String, (metres) => {
    const tick = h("span", { class: "tick" }, String(metres));
    return { element: tick, update: () => (tick.style.top = `${pixelOf(metres)}px`) };
  });

  /** @type {(rows: {node: LocatedNode, lane: number, label?: number}[]) => void} */
  const showPeople = keyedList(
    people,
    ({ node }) => node.id,
    ({ node: { id } }) => {
      const [bar, dot] = [h("span", { class: "bar" }), h("span", { class: "dot" })];
      const [floor, name] = [h("b"), h("span", { class: "name" })];
      const label = h("button", { onclick: () => map.select(id) }, floor, name);
      const row = h("div", { "data-node": id }, bar, dot, label);
      return {
        element: row,
        update({ node, lane, label: place }) {
          const [z, doubt] = [heightOf(node), SIGMAS_95 * Math.sqrt(node.cov_zz ?? 0)];
          const flag = page.scene().flags.get(id);
          setAttribute(
            row,
            "class",
            flag?.event.type === "sos" ? "calling" : `team-${teamColour(node.team)}`,
          );
          setAttribute(row, "data-sure", node.z !== undefined && node.status === "live");
          const left = `calc(var(--axis) + ${lane * LANE}px)`;
          Object.assign(dot.style, { left, top: `${pixelOf(z)}px` });
          Object.assign(bar.style, {
            left,
            top: `${pixelOf(z + doubt)}px`,
            height: `${pixelOf(z - doubt) - pixelOf(z + doubt)}px`,
          });
          label.hidden = place === undefined;
          label.style.top = `${place ?? 0}px`;
          setText(floor, `F${node.floor}`);
          setText(name, nameOf(node));
          setAttribute(
            label,
            "title",
            [nameOf(node), floorWords(node), heightWords(node)].filter(Boolean).join(" · "),
          );
          setAttribute(label, "aria-current", id === page.selected);
        },
      };
    },
  );

  return () => {
    const { nodes, flags } = page.scene();
    const shown = [...nodes.values()]
      .filter(isLocated)
      .filter(
        (node) =>
          node.frame === page.frame &&
          node.status !== "left" &&
          (node.kind === "person" || flags.get(node.id)?.event.type === "sos"),
      );
    const heights = shown.map(heightOf);
    const [least, most] = [Math.min(...heights), Math.max(...heights)];
    // Once up it stays, so that the map does not change size whenever two people meet.
    const apart = most - least >= APART || shown.some(({ floor }) => floor !== shown[0].floor);
    element.hidden = page.mode === "setup" || shown.length === 0 || (element.hidden && !apart);
    if (element.hidden) return;

    const step = STOREY * Math.ceil((most - Math.min(0, least) + 1) / (10 * STOREY));
    [low, high] = [
      step * Math.floor(Math.min(0, least) / step),
      step * Math.ceil((most + 1) / step),
    ];
    showTicks(Array.from({ length: (high - low) / step + 1 }, (_, i) => low + i * step));
    const [first, last] = [MARGIN, element.clientHeight - ROW / 2];
    const urgency = (/** @type {LocatedNode} */ { id }) =>
      2 * Number(flags.get(id)?.event.type === "sos") +
      Number(id === page.selected || flags.has(id));
    const named = shown
      .toSorted((a, b) => urgency(b) - urgency(a))
      .slice(0, Math.max(1, Math.floor((last - first) / ROW) + 1))
      // By floor and then in a fixed order, so that names do not swap places under a finger.
      .sort((a, b) => b.floor - a.floor || shown.indexOf(a) - shown.indexOf(b));
    const level = (/** @type {number} */ floor) => {
      const there = named.filter((node) => node.floor === floor).map(heightOf);
      return pixelOf(there.reduce((sum, z) => sum + z) / there.length);
    };
    const places = spreadOut(
      named.map(({ floor }) => level(floor)),
      first,
      last,
    );
    showPeople(
      shown.map((node, i) => ({ node, lane: i % LANES, label: places[named.indexOf(node)] })),
    );
  };
}
