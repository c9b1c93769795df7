// Everyone by team, with search, status and age.
import { byId, h, keyedList, setAttribute, setText, typed } from "../dom.js";
import { isLocated } from "../server/contract.js";
import { ellipseOf } from "../state/geometry.js";
import { missingFrom } from "../state/people.js";
import { ageOf } from "../state/sighting.js";
import { ago, alphabetical, margin, nameOf, whereabouts } from "../wording.js";
import { flagTag, glyph, statusWord } from "./status.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { SwarmNode } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */

/** @typedef {{name: string, nodes: SwarmNode[]}} Team */

/** A larger team starts folded, and is listed this many rows at a time. */
const PAGE_SIZE = 50;

const FILTERS = /** @type {const} */ (["live", "stale", "gone", "left", "unlocated"]);

/** @type {(node: SwarmNode, filter: (typeof FILTERS)[number]) => boolean} */
const passes = (node, filter) =>
  filter === "unlocated" ? !isLocated(node) : node.status === filter;

/**
 * @param {SwarmNode} node
 * @param {string[]} words in lower case
 */
function matches(node, words) {
  const text = [
    node.id,
    node.name,
    node.team,
    node.kind,
    node.room,
    node.zones,
    node.slot?.rack,
    Object.values(node.attributes ?? {}),
  ]
    .join(" ")
    .toLowerCase();
  return words.every((word) => text.includes(word));
}

/**
 * Teams in order, with the nodes that have none last.
 * @param {SwarmNode[]} nodes
 */
function teamsOf(nodes) {
  /** @type {Map<string, Team>} */
  const teams = new Map();
  for (const node of nodes) {
    const name = node.team ?? "";
    if (!teams.get(name)?.nodes.push(node)) teams.set(name, { name, nodes: [node] });
  }
  return [...teams.values()].sort(
    (a, b) => Number(!a.name) - Number(!b.name) || alphabetical(a.name, b.name),
  );
}

/** Up and down walk the list, which so costs Tab one stop for each team and not for each node. */
function walkWithArrows() {
  byId("roster").onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    const selector = "#search, summary, details[open] button:not([hidden])";
    const stops = /** @type {HTMLElement[]} */ ([...byId("roster").querySelectorAll(selector)]);
    stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
    event.preventDefault();
  };
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function mountRoster(page, map) {
  const search = typed("search", HTMLInputElement);
  /** @type {(typeof FILTERS)[number] | undefined} */
  let only;
  let withFloor = false;
  search.oninput = () => page.changed();
  walkWithArrows();

  const tally = FILTERS.map((filter) => {
    const [count, word] = [h("b"), h("span")];
    const onclick = () => {
      only = only === filter ? undefined : filter;
      page.changed();
    };
    const button = byId("tally").appendChild(
      h("button", { "data-filter": filter, onclick }, count, word),
    );
    return { filter, button, count, word };
  });

  /** @param {SwarmNode} first */
  function nodeRow({ id }) {
    const [mark, tag] = [glyph(), flagTag()];
    const [name, status, place, age] = ["name", "status", "place", "age"].map((part) =>
      h("span", { class: part }),
    );
    const element = h(
      "button",
      { class: "member", tabindex: -1, "data-node": id, onclick: () => map.select(id) },
      ...[mark.element, h("span", { class: "who" }, name, tag.element), status, place, age],
    );
    return {
      element,
      /** @param {SwarmNode} node */
      update(node) {
        const { time, past, flags } = page.scene();
        const sure = isLocated(node) && margin(ellipseOf(node).major);
        mark.update(node);
        tag.update(flags.get(id), node);
        setText(name, nameOf(node));
        setAttribute(element, "title", nameOf(node));
        setText(status, statusWord(node.status, past));
        setText(place, [sure, whereabouts(node, withFloor)].filter(Boolean).join(" · "));
        setText(age, node.status === "missing" ? "not heard" : ago(ageOf(node, time)));
        setAttribute(element, "data-status", node.status);
        setAttribute(element, "aria-current", id === page.selected);
      },
    };
  }

  /** @param {Team} first */
  function teamRows(first) {
    let limit = PAGE_SIZE;
    let sought = false;
    const [count, list, tag] = [h("span", { class: "note" }), h("div"), flagTag()];
    const more = h("button", { class: "quiet more", tabindex: -1 });
    more.onclick = () => {
      limit *= 2;
      page.changed();
    };
    const summary = h("summary", {}, h("h3", {}, first.name || "No team"), tag.element, count);
    const open = first.nodes.length <= PAGE_SIZE;
    const element = h("details", { open, ontoggle: () => page.changed() }, summary, list, more);
    const showNodes = keyedList(list, (node) => node.id, nodeRow);
    return {
      element,
      /** @param {Team} team */
      update({ nodes }) {
        const { flags, past } = page.scene();
        const seeking = search.value !== "" || only !== undefined;
        if (seeking && !sought) element.open = true;
        sought = seeking;
        const live = nodes.filter((node) => node.status === "live").length;
        const calls = nodes
          .map(({ id }) => flags.get(id))
          .filter((flag) => flag?.event.type === "sos");
        tag.update(element.open ? undefined : calls[0]);
        setText(count, `${live} of ${nodes.length} ${statusWord("live", past).toLowerCase()}`);
        const listed = element.open ? nodes.sort((a, b) => alphabetical(nameOf(a), nameOf(b))) : [];
        showNodes(listed.slice(0, limit));
        more.hidden = listed.length <= limit;
        setText(more, `Show more of the other ${listed.length - limit}`);
      },
    };
  }

  const showTeams = keyedList(byId("teams"), (team) => team.name, teamRows);

  return () => {
    const scene = page.scene();
    const missing = scene.past || !page.live.status ? [] : missingFrom(page.site, scene.nodes);
    const nodes = [...scene.nodes.values(), ...missing];
    withFloor = page.floors().length > 1;
    for (const { filter, button, count, word } of tally) {
      const number = nodes.filter((node) => passes(node, filter)).length;
      setText(count, String(number));
      setText(word, filter === "unlocated" ? "No position" : statusWord(filter, scene.past));
      setAttribute(button, "aria-pressed", filter === only);
      button.classList.toggle("some", number > 0);
      button.hidden = filter === "left" && number === 0 && only !== filter;
    }
    const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const shown = nodes.filter(
      (node) => (!only || passes(node, only)) && (!words.length || matches(node, words)),
    );
    showTeams(teamsOf(shown));
    const none = scene.past ? "No one was tracked at this time." : "No node has been heard yet.";
    byId("no-nodes").hidden = shown.length > 0;
    setText(byId("no-nodes"), nodes.length > 0 ? "No one matches." : none);
  };
}
