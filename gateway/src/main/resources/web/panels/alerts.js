// Alerts that stay until acknowledged: an SOS across the top of the page, the others in a list.
import { byId, h, keyedList, setText } from "../dom.js";
import { icon } from "../icons.js";
import * as api from "../server/api.js";
import { isLocated } from "../server/contract.js";
import { ellipseOf } from "../state/geometry.js";
import { preference } from "../state/preferences.js";
import {
  ago,
  causeOf,
  clock,
  counted,
  duration,
  happening,
  margin,
  whereabouts,
} from "../wording.js";
import { notice } from "./notice.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { SwarmEvent } from "../server/contract.js" */
/** @import { AlertGroup } from "../state/alerts.js" */
/** @import { Page } from "../state/page.js" */

/** The rest are counted, and move up as these are acknowledged. */
const MOST_LISTED = 100;

/** In milliseconds. The second half of a double tap must not take the alert that moved up. */
const SETTLE_MS = 500;

/** As many requests as a browser runs at once, less a few for the other panels. */
const AT_ONCE = 4;

/**
 * @param {Page} page
 * @param {SwarmEvent[]} events
 */
async function acknowledge(page, events) {
  notice("");
  const waiting = [...events];
  const work = async () => {
    for (let event = waiting.shift(); event; event = waiting.shift()) {
      try {
        page.live.alerts.take([await api.acknowledge(event.id, preference("operator"))]);
        page.changed();
      } catch (error) {
        const unstored = api.refusedWith(error, 503);
        notice(
          `${unstored ? "The acknowledgement is not stored" : "Not acknowledged"}: ${causeOf(error)}`,
        );
        if (!unstored) waiting.length = 0;
      }
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
}

/**
 * Where the node of an alert is now, and how far that can be trusted.
 * @param {Page} page
 * @param {SwarmEvent} event
 * @param {boolean} withFloor
 */
function placeOf(page, event, withFloor) {
  const node = page.live.nodes.get(event.node);
  if (!node || !isLocated(node))
    return event.x === undefined ? "No position" : "Position at the call";
  const place = whereabouts(node, withFloor) || `x ${node.x.toFixed(1)}, y ${node.y.toFixed(1)}`;
  const silence =
    node.status === "live" ? "" : ` · silent ${duration(page.live.now() - node.last_heard)}`;
  const present = event.type === "lost" ? "Heard again" : "Now";
  const current = node.status === "live" && page.live.link === "up";
  return `${current ? present : "Last known"}:  ${place} · ${margin(ellipseOf(node).major)}${silence}`;
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function mountAlerts(page, map) {
  let withFloor = false;
  let settled = 0;
  /** @type {AlertGroup[]} */
  let calls = [];
  /** @type {AlertGroup[]} */
  let others = [];
  /** @type {Set<string>} */
  let announced = new Set();

  /**
   * @param {HTMLButtonElement} button
   * @param {SwarmEvent[]} events
   */
  async function press(button, events) {
    if (button.ariaBusy === "true" || performance.now() < settled) return;
    button.ariaBusy = "true";
    await acknowledge(page, events);
    button.ariaBusy = "false";
    settled = performance.now() + SETTLE_MS;
  }

  /** @param {AlertGroup} first */
  function row(first) {
    let group = first;
    const sos = group.latest.type === "sos";
    const [name, place, when] = [h("b"), h("span"), h("span")];
    const title = h("strong");
    const show = h(
      "button",
      { class: "show", onclick: () => map.locate(group.latest) },
      icon("locate"),
      sos ? "Show on map" : "Show",
    );
    const done = h("button", { class: "acknowledge" }, icon("check"), "Acknowledge");
    done.onclick = () => press(done, group.events);
    const text = h(
      "div",
      { class: "text" },
      h("p", {}, title, name),
      h("p", {}, place, ...(sos ? [when] : [])),
    );
    return {
      element: h(
        "li",
        { "data-type": group.latest.type },
        icon(group.latest.type),
        text,
        h("div", { class: "buttons" }, show, done, ...(sos ? [] : [when])),
      ),
      /** @param {AlertGroup} latest */
      update(latest) {
        group = latest;
        const { time, node } = group.events[0];
        const count = group.events.reduce((sum, event) => sum + (event.count ?? 1), 0);
        const last = ago(page.live.now() - (group.latest.last_time ?? group.latest.time));
        const times = count > 1 ? ` · ${counted(count, "time")}, last ${last}` : "";
        // Only a few calls fit on the screen, so each says how many there are.
        const turn = sos && calls.length > 1 ? ` ${calls.indexOf(group) + 1}/${calls.length}` : "";
        setText(title, happening(group.latest) + turn);
        setText(name, page.nameOf(node));
        setText(place, placeOf(page, group.latest, withFloor));
        const age = ago(page.live.now() - time);
        setText(
          when,
          sos ? `Raised ${clock(time)}, ${age}${times}` : age + (count > 1 ? ` ×${count}` : ""),
        );
      },
    };
  }

  const showCalls = keyedList(byId("sos"), (group) => group.key, row);
  const showOthers = keyedList(byId("alert-list"), (group) => group.key, row);
  const all = /** @type {HTMLButtonElement} */ (byId("acknowledge-all"));
  all.onclick = () =>
    press(
      all,
      others.flatMap((group) => group.events),
    );

  return () => {
    const groups = page.live.alerts.groups();
    calls = groups.filter((group) => group.latest.type === "sos");
    others = groups.slice(calls.length);
    withFloor = page.floors().length > 1;
    showCalls(calls);
    showOthers(others.slice(0, MOST_LISTED));
    all.hidden = others.length < 2;
    setText(all, calls.length > 0 ? "Acknowledge all but SOS" : "Acknowledge all");
    setText(byId("alert-count"), String(groups.length));
    byId("alert-count").classList.toggle("caution", groups.length > 0);
    byId("alert-count").classList.toggle("danger", calls.length > 0);
    byId("no-alerts").hidden = others.length > 0;
    const calm = page.live.link === "up" ? "No open alerts" : "Unknown while offline";
    setText(byId("no-alerts"), calls.length > 0 ? "See the SOS above" : calm);
    document.body.classList.toggle("sos", calls.length > 0);

    const fresh = groups.find((group) => !announced.has(group.latest.id))?.latest;
    if (fresh) setText(byId("announcer"), `${happening(fresh)}: ${page.nameOf(fresh.node)}`);
    announced = new Set(groups.map((group) => group.latest.id));
  };
}
