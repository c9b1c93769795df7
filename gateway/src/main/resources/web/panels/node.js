// The selected node: where it is and how surely, or why it has no position, and what it hears.
import { byId, h, keyedList, setAttribute, setText } from "../dom.js";
import { icon, iconButton } from "../icons.js";
import * as api from "../server/api.js";
import { isLocated, onOneLevel } from "../server/contract.js";
import { polled } from "../server/poll.js";
import { ellipseOf } from "../state/geometry.js";
import { isCurrent } from "../state/sighting.js";
import {
  ago,
  alphabetical,
  capitalised,
  causeOf,
  clock,
  happening,
  heightWords,
  margin,
  nameOf,
  whereabouts,
} from "../wording.js";
import { listedIn } from "../state/people.js";
import { detailsFor } from "./details.js";
import { notice } from "./notice.js";
import { glyph, statusWord } from "./status.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { LocatedNode, Source, SwarmNode } from "../server/contract.js" */
/** @import { Scene } from "../state/live.js" */
/** @import { Page } from "../state/page.js" */

const PERIOD_MS = 1500;

/**
 * Whom to send: the nearest person on the same floor who is live and has not called for help.
 * @param {LocatedNode} to
 * @param {Scene} scene
 */
function nearestPerson(to, { nodes, flags, time }) {
  return [...nodes.values()]
    .filter(isLocated)
    .filter((node) => node.id !== to.id && node.kind === "person" && isCurrent(node, time))
    .filter((node) => onOneLevel(node, to))
    .filter(({ id }) => flags.get(id)?.event.type !== "sos")
    .map((node) => ({ node, away: Math.hypot(node.x - to.x, node.y - to.y) }))
    .sort((a, b) => a.away - b.away)
    .at(0);
}

/**
 * @param {Page} page
 * @param {SwarmNode} node
 * @param {Scene} scene
 * @returns {[string, string][]}
 */
function factsOf(page, node, scene) {
  const heard = `${scene.past ? "measured" : "heard"} ${ago(scene.time - node.last_heard)}`;
  /** @type {[string, string][]} */
  const facts = [["Status", `${statusWord(node.status, scene.past)} · ${heard}`]];
  if (node.name !== undefined) facts.unshift(["Id", node.id]);
  const flag = scene.flags.get(node.id);
  if (flag) {
    facts.push([
      "Alert",
      `${happening(flag.event)} at ${clock(flag.event.time)}${flag.open ? "" : ", acknowledged"}`,
    ]);
  }
  if (!isLocated(node)) return facts;
  const { major, minor } = ellipseOf(node);
  facts.push(
    isCurrent(node, scene.time)
      ? ["Place", capitalised(whereabouts(node, true))]
      : ["Last known", `${capitalised(whereabouts(node, true))} · ${ago(scene.time - node.time)}`],
    ["Position", `x ${node.x.toFixed(1)}, y ${node.y.toFixed(1)} m`],
    ["95% within", `${margin(major)} by ${margin(minor)}`],
  );
  if (node.z !== undefined) {
    facts.push(["Height", `${heightWords(node)}, above the site's datum`]);
  }
  if (node.prediction && node.status === "stale") {
    const { x, y } = node.prediction;
    const doubt = margin(ellipseOf(node.prediction).major);
    facts.push(["Predicted", `x ${x.toFixed(1)}, y ${y.toFixed(1)} ${doubt}; not measured`]);
  }
  if (node.lat !== undefined)
    facts.push(["Lat, lon", `${node.lat.toFixed(6)}, ${node.lon?.toFixed(6)}`]);
  if (node.lane !== undefined) facts.push(["Lane", `${node.lane} from the right`]);
  if (node.resting) facts.push(["Role", "At rest, serving as an anchor"]);
  if (node.warning) facts.push(["Warning", node.warning]);
  if (node.blocked) facts.push(["Blocked links", node.blocked.join(", ")]);
  const helper = nearestPerson(node, scene);
  if (helper)
    facts.push([
      "Nearest person",
      `${nameOf(helper.node)}, ${Math.round(helper.away)} m in a line`,
    ]);
  const truth = scene.truth.find(({ id }) => id === node.id);
  if (truth && !node.frame)
    facts.push(["True error", `${Math.hypot(truth.x - node.x, truth.y - node.y).toFixed(1)} m`]);
  return facts;
}

/**
 * @param {Page} page
 * @param {string} title
 * @param {(source: Source) => Node | string} label
 */
function sourceTable(page, title, label) {
  const body = h("tbody");
  const none = h("p", { class: "note" }, "None in the last minute.");
  const head = h(
    "tr",
    {},
    ...[title, "Heard", "Used", "Rejected"].map((text) => h("th", { scope: "col" }, text)),
  );
  /** @type {(sources: Source[]) => void} */
  const showRows = keyedList(
    body,
    ({ kind, id }) => `${kind} ${id}`,
    (first) => {
      const [heard, used, rejected] = [h("td"), h("td"), h("td")];
      return {
        element: h("tr", {}, h("th", { scope: "row" }, label(first)), heard, used, rejected),
        update(source) {
          setText(heard, ago(page.live.now() - source.last_heard));
          setText(used, String(source.used));
          setText(rejected, String(source.rejected));
        },
      };
    },
  );
  return {
    element: h("div", {}, h("table", {}, h("thead", {}, head), body), none),
    /** @param {Source[]} sources */
    update(sources = []) {
      none.hidden = sources.length > 0;
      showRows(sources.toSorted((a, b) => alphabetical(`${a.kind} ${a.id}`, `${b.kind} ${b.id}`)));
    },
  };
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function mountNode(page, map) {
  const panel = byId("node");
  const detailOf = polled(PERIOD_MS, api.node, () => page.changed());
  const detailsOf = detailsFor(page);
  const mark = glyph();
  const [name, about, trouble] = [h("h2"), h("p", { class: "note" }), h("p", { class: "note" })];
  const [reason, facts] = [h("p", { class: "reason" }), h("dl", { class: "facts" })];
  const follow = h(
    "button",
    { onclick: () => page.choose({ following: !page.following }) },
    icon("locate"),
    "Follow",
  );
  const close = iconButton("close", "Close", () => page.choose({ selected: undefined }));
  const sources = sourceTable(page, "Sources", ({ kind, id }) =>
    kind === "anchor" ? `Anchor ${id}` : capitalised(id),
  );
  const peers = sourceTable(page, "Peers", ({ id }) =>
    h("button", { class: "link", onclick: () => map.select(id) }, page.nameOf(id)),
  );
  const heard = h("div", {}, sources.element, peers.element);
  const standby = h(
    "button",
    { id: "standby", title: "Raises no alert for not moving" },
    icon("still"),
    "On standby",
  );
  standby.onclick = () =>
    api
      .setStandby(page.selected ?? "", standby.ariaPressed !== "true")
      .catch((error) => notice(`Standby is not changed: ${causeOf(error)}`));
  panel.append(
    h("header", {}, mark.element, h("div", { class: "spring" }, name, about), follow, close),
    h("div", { class: "scroll" }, reason, facts, standby, heard, trouble),
  );

  /** @type {(facts: [string, string][]) => void} */
  const showFacts = keyedList(
    facts,
    ([term]) => term,
    ([term]) => {
      const value = h("dd", { "data-fact": term });
      return {
        element: h("div", {}, h("dt", {}, term), value),
        update: ([, text]) => setText(value, text),
      };
    },
  );

  return () => {
    const id = page.mode === "setup" ? undefined : page.selected;
    panel.hidden = id === undefined;
    if (id === undefined) return;
    const scene = page.scene();
    const node = scene.nodes.get(id);
    const known = node ?? page.live.nodes.get(id) ?? listedIn(page.site).get(id);
    mark.element.hidden = !known;
    if (known) mark.update(known);
    setText(name, page.nameOf(id));
    setText(
      about,
      [known?.team, known?.kind !== "unknown" && known?.kind].filter(Boolean).join(" · "),
    );
    setAttribute(follow, "aria-pressed", page.following);
    const absent = scene.past
      ? "none is stored for this time"
      : listedIn(page.site).has(id)
        ? "it is on the register, and has not been heard"
        : "the server no longer lists this node";
    setText(reason, node && isLocated(node) ? "" : `No position: ${node?.reason ?? absent}`);
    showFacts(node ? [...detailsOf(node, scene), ...factsOf(page, node, scene)] : []);
    standby.hidden = scene.past || node?.kind !== "person";
    setAttribute(standby, "aria-pressed", node?.standby ?? false);

    const { value, error } = node && !scene.past ? detailOf(id) : {};
    heard.hidden = !value;
    sources.update(value?.sources);
    peers.update(value?.peers);
    setText(trouble, error ? `Sources and peers are unknown: ${error}.` : "");
  };
}
