// Who is in which zone and room, and the tabs that switch between this and the roster.
import { byId, h, keyedList, setAttribute, setText } from "../dom.js";
import * as api from "../server/api.js";
import { polled } from "../server/poll.js";
import { rollCallOf } from "../state/past.js";
import { missingFrom } from "../state/people.js";
import { ageOf } from "../state/sighting.js";
import { ago, alphabetical, clock, counted } from "../wording.js";
import { flagTag, glyph, statusWord } from "./status.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Occupancy, RollCall } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */

/** @typedef {{key: string, kind: string, name: string, nodes: string[], possible?: string[]}} Area */

const PERIOD_MS = 1500;

/** Of assets in one area; more are counted, and named on request. Everyone else is always named. */
const MOST_ASSETS = 12;

/**
 * Zones always, since an empty one is news too; rooms only while someone is in them.
 * @param {RollCall} call
 * @param {boolean} withFloor
 * @returns {Area[]}
 */
function areasOf(call, withFloor) {
  /** @type {(kind: string, areas: Occupancy[]) => Area[]} */
  const named = (kind, areas) =>
    areas
      .map(({ id, floor, nodes, possible }) => ({
        possible,
        key: `${kind} ${floor} ${id}`,
        kind,
        nodes,
        name: withFloor ? `${id} · floor ${floor}` : id,
      }))
      .sort((a, b) => alphabetical(a.name, b.name));
  return [
    { key: "missing", kind: "missing", name: "Missing: not heard", nodes: call.missing ?? [] },
    { key: "unlocated", kind: "unlocated", name: "No position", nodes: call.unlocated },
    ...named("zone", call.zones),
    ...named("room", call.rooms),
    { key: "elsewhere", kind: "elsewhere", name: "In no room or zone", nodes: call.elsewhere },
  ].filter(({ kind, nodes, possible }) => kind === "zone" || nodes.length > 0 || possible?.length);
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function mountRollCall(page, map) {
  const latest = polled(PERIOD_MS, api.rollCall, () => page.changed());
  const tabs = [...byId("tabs").querySelectorAll("button")];
  /** @param {HTMLButtonElement} chosen */
  const openTab = (chosen) => {
    for (const tab of tabs) {
      setAttribute(tab, "aria-pressed", tab === chosen);
      byId(tab.dataset.tab ?? "").hidden = tab !== chosen;
    }
    page.changed();
  };
  for (const tab of tabs) tab.onclick = () => openTab(tab);
  openTab(tabs[0]);

  /** @param {string} id */
  function occupant(id) {
    const [mark, tag, name] = [glyph(), flagTag(), h("span", { class: "name" })];
    return {
      element: h("button", { onclick: () => map.select(id) }, mark.element, name, tag.element),
      update() {
        const { nodes, flags, past, time } = page.scene();
        const node = nodes.get(id);
        const doubt =
          node && node.status !== "live"
            ? ` (${statusWord(node.status, past).toLowerCase()}, ${ago(ageOf(node, time))})`
            : "";
        if (node) mark.update(node);
        tag.update(flags.get(id), node);
        setText(name, page.nameOf(id) + doubt);
      },
    };
  }

  /** @param {Area} first */
  function areaRows({ kind }) {
    const [name, count, rest] = [h("h3"), h("span", { class: "count" }), h("p", { class: "note" })];
    const list = h("div", { class: "occupants" });
    const showOccupants = keyedList(list, (id) => id, occupant);
    let unfolded = false;
    const fold = h("button", { class: "link assets" });
    fold.onclick = () => {
      unfolded = !unfolded;
      page.changed();
    };
    const tag = h("span", { class: "tag zone" }, kind === "zone" ? "Zone" : "");
    return {
      element: h("section", { class: "area" }, h("header", {}, name, tag, count), list, fold, rest),
      /** @param {Area} area */
      update(area) {
        const isAsset = (/** @type {string} */ id) => page.scene().nodes.get(id)?.kind === "asset";
        const assets = area.nodes.filter(isAsset);
        const many = assets.length > MOST_ASSETS;
        setText(name, area.name);
        setText(count, String(area.nodes.length));
        count.classList.toggle(
          "caution",
          area.nodes.length > 0 && ["zone", "unlocated", "missing"].includes(kind),
        );
        showOccupants([
          ...area.nodes.filter((id) => !isAsset(id)),
          ...(many && !unfolded ? [] : assets),
        ]);
        fold.hidden = !many;
        setText(fold, `${unfolded ? "Hide" : "Show"} ${counted(assets.length, "asset")}`);
        setAttribute(fold, "aria-expanded", unfolded);
        const possible = (area.possible ?? [])
          .filter((id) => !isAsset(id))
          .map((id) => page.nameOf(id));
        setText(rest, possible.length > 0 ? `Possibly: ${possible.join(", ")}` : "");
      },
    };
  }

  const showAreas = keyedList(byId("rollcall-areas"), (area) => area.key, areaRows);

  return () => {
    const { link } = page.live;
    if (byId("rollcall").hidden) return;
    const scene = page.scene();
    const asked = scene.past
      ? {}
      : link === "up"
        ? latest()
        : { error: "the server does not answer" };
    const { error } = asked;
    // With no answer, it is made of what the stream last said, and dated so.
    const call = scene.past
      ? rollCallOf(scene, page.plan())
      : error && page.live.status
        ? {
            ...rollCallOf(scene, page.plan()),
            time: page.live.heard,
            missing: missingFrom(page.site, scene.nodes).map(({ id }) => id),
          }
        : asked.value;
    const areas = call ? areasOf(call, page.floors().length > 1) : [];
    const total = new Set(areas.flatMap((area) => area.nodes)).size;
    const waiting = error ? `No roll call: ${error}.` : "Calling the roll…";
    const summary =
      call &&
      `${total - call.unlocated.length - (call.missing?.length ?? 0)} of ${total} located at ${clock(call.time)}`;
    setText(byId("rollcall-summary"), summary ? `${error ? "Not live: " : ""}${summary}` : waiting);
    showAreas(areas);
  };
}
