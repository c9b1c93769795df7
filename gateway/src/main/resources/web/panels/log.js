// The latest events, each one tap from its replay.
import { byId, h, keyedList, setText, typed } from "../dom.js";
import { clock, day, happening, subjectOf } from "../wording.js";
/** @import { SwarmEvent } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */
/** @import { History } from "./history.js" */

const MOST_LISTED = 60;

/** @param {SwarmEvent} event */
function outcomeOf(event) {
  if (!event.alert || !event.acknowledged) return "";
  const [word, time, by] = event.resolved
    ? ["Resolved", event.resolved_at, event.resolved_by]
    : ["Acknowledged", event.acknowledged_at, event.acknowledged_by];
  return [word, time && `at ${clock(time)}`, by && `by ${by}`].filter(Boolean).join(" ");
}

/**
 * @param {Page} page
 * @param {History} history
 */
export function mountLog(page, history) {
  const log = typed("log", HTMLDetailsElement);
  // Open where the layout gives it a place of its own.
  const roomy = matchMedia("(min-width: 1240px), (min-width: 600px) and (orientation: portrait)");
  log.open = roomy.matches;
  roomy.onchange = () => (log.open = roomy.matches);
  log.ontoggle = () => page.changed();

  /** @type {(events: SwarmEvent[]) => void} */
  const showEvents = keyedList(
    byId("log-list"),
    ({ id }) => id,
    (first) => {
      const [time, name, outcome] = [h("time"), h("span"), h("small")];
      const text = h("span", {}, h("b", {}, happening(first)), " ", name, outcome);
      const button = h(
        "button",
        { title: "Replay this moment", onclick: () => history.replay(first) },
        time,
        text,
      );
      return {
        element: h("li", { "data-type": first.type, class: first.alert ? "alert" : "" }, button),
        update(event) {
          const today = day(event.time) === day(page.live.now());
          setText(
            time,
            today ? clock(event.time) : `${day(event.time).slice(5)} ${clock(event.time)}`,
          );
          setText(name, subjectOf(event, page));
          setText(outcome, outcomeOf(event));
        },
      };
    },
  );

  return () => {
    if (!log.open) return;
    // Hundreds of pallets that join must not bury the alerts.
    const events = page.live.alerts.log();
    const alerts = events.filter((event) => event.alert).slice(0, MOST_LISTED);
    const listed = new Set([
      ...alerts,
      ...events.filter((event) => !event.alert).slice(0, MOST_LISTED / 3),
    ]);
    showEvents(events.filter((event) => listed.has(event)));
  };
}
