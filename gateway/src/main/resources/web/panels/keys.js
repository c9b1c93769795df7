// The page's shortcuts. None of them acknowledges anything: a stray key must not end an alert.
import { byId, isTyping } from "../dom.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Page } from "../state/page.js" */

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function bindKeys(page, map) {
  function showNextCall() {
    const calls = [
      ...new Map([...page.live.alerts.calls.values()].map((call) => [call.node, call])).values(),
    ];
    const next = calls.findIndex(({ node }) => node === page.selected) + 1;
    if (calls.length > 0) map.locate(calls[next % calls.length]);
  }

  /** @param {number} step */
  function changeFloor(step) {
    const floors = page.floors();
    page.choose({
      floor: floors[floors.indexOf(page.floor) + step] ?? page.floor,
      following: false,
    });
  }

  function search() {
    byId("tabs").querySelector("button")?.click();
    page.choose({ selected: undefined });
    requestAnimationFrame(() => byId("search").focus());
  }

  const actions = new Map([
    ["s", showNextCall],
    [
      "a",
      () => /** @type {HTMLElement | null} */ (document.querySelector(".acknowledge"))?.focus(),
    ],
    ["/", search],
    ["m", () => map.element.focus()],
    ["f", () => map.fit()],
    ["[", () => changeFloor(-1)],
    ["]", () => changeFloor(1)],
    ["?", () => byId("open-options").click()],
    ["escape", () => page.choose({ selected: undefined })],
  ]);

  // Capturing, since Leaflet stops Escape while the map has the focus.
  addEventListener(
    "keydown",
    (event) => {
      const action = actions.get(event.key?.toLowerCase());
      if (!action || isTyping(event) || event.metaKey || event.ctrlKey !== event.altKey) return;
      event.preventDefault();
      action();
    },
    { capture: true },
  );
}
