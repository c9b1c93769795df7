// The commander's tab: orders, and each person with their air and their time inside.
import { byId, h, keyedList, setAttribute, setText } from "../dom.js";
import { notice } from "../panels/notice.js";
import { flagTag, glyph, statusWord } from "../panels/status.js";
import * as work from "../server/work.js";
import { missingFrom } from "../state/people.js";
import { ago, alphabetical, causeOf, duration, nameOf, readingWords } from "../wording.js";
import { orderBoard } from "./orders.js";
import { pairingDialog } from "./pairing.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { SignIn } from "../panels/sign-in.js" */
/** @import { SwarmNode } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */

/** The rest are counted. The missing and those inside longest come first. */
const MOST_LISTED = 300;

/** In seconds: an older reading is shown with its age. */
const FRESH = 60;

/** @type {(a: SwarmNode, b: SwarmNode) => number} */
const byNeed = (a, b) =>
  Number(b.status === "missing") - Number(a.status === "missing") ||
  Number(b.inside_since !== undefined) - Number(a.inside_since !== undefined) ||
  (a.inside_since ?? 0) - (b.inside_since ?? 0) ||
  alphabetical(nameOf(a), nameOf(b));

/**
 * @param {SwarmNode} node
 * @param {number} now
 */
function summaryOf({ status, telemetry, inside_since }, now) {
  const air = telemetry?.air;
  const age = air && now - air.time > FRESH ? ` (${ago(now - air.time)})` : "";
  return [
    status === "missing" ? "Missing: not heard" : status !== "live" && statusWord(status, false),
    air && readingWords("air", air.value) + age,
    inside_since !== undefined && `inside ${duration(now - inside_since)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/**
 * Mount it before the roll call, which takes over the tabs.
 * @param {Page} page
 * @param {SiteMap} map
 * @param {SignIn} signIn
 */
export function mountCrew(page, map, signIn) {
  const count = h("span", { class: "count caution", title: "Missing" });
  const tab = byId("tabs").appendChild(h("button", { "data-tab": "command" }, "Crew", count));
  const orders = orderBoard(page, signIn);
  const pairing = pairingDialog(page);
  const [summary, list] = [
    h("p", { id: "crew-summary", class: "spring" }),
    h("ul", { id: "people" }),
  ];
  const addPhone = h("button", { id: "add-phone", class: "quiet" }, "Add a phone");
  addPhone.onclick = () =>
    page.live.status?.role === "admin" ? pairing.open() : signIn.askForAdministrator();
  const more = h("p", { class: "empty" });
  const panel = h(
    "div",
    { id: "command", class: "scroll", hidden: true },
    orders.element,
    h("div", { class: "heading" }, summary, addPhone),
    list,
    more,
  );
  byId("rollcall").after(panel);

  /** @param {SwarmNode} first */
  function row({ id }) {
    let marked = false;
    const [mark, tag] = [glyph(), flagTag()];
    const [name, state] = [h("span", { class: "name" }), h("span", { class: "place" })];
    const who = h(
      "button",
      { class: "member", onclick: () => map.select(id) },
      mark.element,
      h("span", { class: "who" }, name, tag.element),
      state,
    );
    const toggle = h("button", { class: "mark" });
    toggle.onclick = () =>
      work.markInside(id, !marked).catch((error) => notice(`Not marked: ${causeOf(error)}`));
    const element = h("li", { "data-node": id }, who, toggle);
    return {
      element,
      /** @param {SwarmNode} node */
      update(node) {
        marked = node.marked_in !== undefined;
        mark.update(node);
        tag.update(page.live.alerts.flags().get(id), node);
        setText(name, nameOf(node));
        setText(state, summaryOf(node, page.live.now()) || (node.team ?? ""));
        setAttribute(element, "data-status", node.status);
        setText(toggle, marked ? "Mark out" : "Mark in");
        // A zone keeps the time by itself.
        toggle.hidden = node.status === "missing" || (!marked && node.inside_since !== undefined);
      },
    };
  }
  const showPeople = keyedList(list, (node) => node.id, row);

  return () => {
    const { nodes } = page.live.scene();
    const missing = page.live.status ? missingFrom(page.site, nodes) : [];
    const people = [...missing, ...[...nodes.values()].filter(({ kind }) => kind === "person")];
    // An empty site needs the tab for its first phone. One of robots or goods has no use for it.
    tab.hidden = panel.hidden && people.length === 0 && nodes.size > 0;
    count.hidden = missing.length === 0;
    setText(count, String(missing.length));
    if (panel.hidden) return;
    const inside = people.filter((node) => node.inside_since !== undefined).length;
    setText(summary, `${inside} of ${people.length} inside`);
    orders.update(people);
    showPeople(people.sort(byNeed).slice(0, MOST_LISTED));
    setText(
      more,
      people.length > MOST_LISTED ? `${people.length - MOST_LISTED} more are in the roster.` : "",
    );
  };
}
