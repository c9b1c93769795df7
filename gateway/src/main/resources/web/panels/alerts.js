// Alerts that stay until acknowledged: an SOS across the top of the page, the others in a list.
// An acknowledged SOS stays at the top, quietly, until it is resolved.
import { byId, h, keyedList, setText } from "../dom.js";
import { icon } from "../icons.js";
import * as api from "../server/api.js";
import { isLocated } from "../server/contract.js";
import { ellipseOf } from "../state/geometry.js";
import { preference } from "../state/preferences.js";
import { ageOf, isCurrent } from "../state/sighting.js";
import {
  ago,
  causeOf,
  clock,
  counted,
  happening,
  heightWords,
  margin,
  whereabouts,
  subjectOf,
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

/** In milliseconds: how long "Resolve" waits for its second tap. */
const CONFIRM_MS = 5000;

/** As many requests as a browser runs at once, less a few for the other panels. */
const AT_ONCE = 4;

/**
 * @param {Page} page
 * @param {SwarmEvent[]} events
 * @param {"ack" | "resolve"} action
 */
async function answer(page, events, action) {
  notice("");
  const waiting = [...events];
  const work = async () => {
    for (let event = waiting.shift(); event; event = waiting.shift()) {
      try {
        page.live.alerts.take([await api.answer(event.id, action, preference("operator"))]);
        page.changed();
      } catch (error) {
        const unstored = api.refusedWith(error, 503);
        const done = action === "ack" ? "acknowledged" : "resolved";
        notice(`${unstored ? `It is ${done}, but not stored` : `Not ${done}`}: ${causeOf(error)}`);
        if (!unstored) waiting.length = 0;
      }
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
}

/**
 * Where the node of an alert was last measured, and how far that can be trusted.
 * @param {Page} page
 * @param {SwarmEvent} event
 * @param {boolean} withFloor
 */
function placeOf(page, event, withFloor) {
  const node = page.live.nodes.get(event.node);
  if (!node || !isLocated(node))
    return event.x === undefined ? "No position" : "Position at the call";
  const height = event.type === "sos" ? heightWords(node) : "";
  const place =
    whereabouts(node, withFloor || height !== "") ||
    `x ${node.x.toFixed(1)}, y ${node.y.toFixed(1)}`;
  const now = page.live.now();
  const where = `${place} ${margin(ellipseOf(node).major)}${height && ` · height ${height}`}`;
  if (isCurrent(node, now) && page.live.link === "up") {
    return `${event.type === "lost" ? "Heard again" : "Now"}: ${where}`;
  }
  return `Last known: ${where} · ${ago(ageOf(node, now))}`;
}

/**
 * A button whose words a narrow screen may hide.
 * @type {(name: string, picture: string, words: string) => HTMLButtonElement}
 */
const labelled = (name, picture, words) =>
  h(
    "button",
    name === "show" ? { class: name, "aria-label": words } : { class: name },
    icon(picture),
    h("em", {}, words),
  );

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
   * @param {"ack" | "resolve"} action
   */
  async function press(button, events, action = "ack") {
    if (button.ariaBusy === "true" || performance.now() < settled) return;
    button.ariaBusy = "true";
    await answer(page, events, action);
    button.ariaBusy = "false";
    settled = performance.now() + SETTLE_MS;
  }

  /** @param {AlertGroup} first */
  function row(first) {
    let group = first;
    const sos = group.latest.type === "sos";
    const [name, place, when] = [h("b"), h("span"), h("span", { class: "when" })];
    const title = h("strong");
    const show = labelled("show", "locate", sos ? "Show on map" : "Show");
    show.onclick = () => map.locate(group.latest);
    const answered = group.latest.acknowledged;
    const done = answered
      ? labelled("resolve", "close", "Resolve")
      : labelled("acknowledge", "check", "Acknowledge");
    let askedAt = -Infinity;
    const asking = () => performance.now() - askedAt < CONFIRM_MS;
    done.onclick = () => {
      if (!answered) return press(done, group.events);
      if (asking()) return press(done, group.events, "resolve");
      // To resolve cannot be undone, and ends the call in other systems, so it takes a second tap.
      askedAt = performance.now();
      settled = askedAt + SETTLE_MS;
      return page.changed();
    };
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
        if (answered)
          setText(
            /** @type {Element} */ (done.lastElementChild),
            asking() ? "Safe? Resolve" : "Resolve",
          );
        const { time } = group.events[0];
        const count = group.events.reduce((sum, event) => sum + (event.count ?? 1), 0);
        const last = ago(page.live.now() - (group.latest.last_time ?? group.latest.time));
        const times = count > 1 ? ` · ${counted(count, "time")}, last ${last}` : "";
        // Only a few calls fit on the screen, so each says how many there are.
        const turn =
          calls.length > 1 && calls.includes(group)
            ? ` ${calls.indexOf(group) + 1}/${calls.length}`
            : "";
        setText(title, happening(group.latest) + (answered ? " ✓" : turn));
        setText(name, subjectOf(group.latest, page));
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
  const showAnswered = keyedList(byId("answered"), (group) => group.key, row);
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
    const answered = page.live.alerts.answeredCalls();
    showAnswered(answered.map((call) => ({ key: call.node, latest: call, events: [call] })));
    showOthers(others.slice(0, MOST_LISTED));
    all.hidden = others.length < 2;
    setText(all, calls.length > 0 ? "Acknowledge all but SOS" : "Acknowledge all");
    setText(byId("alert-count"), String(groups.length));
    byId("alert-count").classList.toggle("caution", groups.length > 0);
    byId("alert-count").classList.toggle("danger", calls.length > 0);
    byId("no-alerts").hidden = others.length > 0;
    const calm = page.live.link === "up" ? "No open alerts" : "Unknown while offline";
    setText(byId("no-alerts"), calls.length + answered.length > 0 ? "See the SOS above" : calm);
    document.body.classList.toggle("sos", calls.length > 0);

    const fresh = groups.find((group) => !announced.has(group.latest.id))?.latest;
    if (fresh) setText(byId("announcer"), `${happening(fresh)}: ${subjectOf(fresh, page)}`);
    announced = new Set(groups.map((group) => group.latest.id));
  };
}
