import { byId, setAttribute, setText } from "../dom.js";
import * as api from "../server/api.js";
import { polled } from "../server/poll.js";
import { clock } from "../wording.js";
/** @import { Mode, Page } from "../state/page.js" */

const CLUSTER_PERIOD_MS = 5000;

const LINKS = { opening: "Connecting", up: "Connected", down: "Offline", silent: "Offline" };

/**
 * The tab's title, which is all that shows of a page in the background.
 * @param {Page} page
 */
function titleOf(page) {
  const groups = page.live.alerts.groups();
  const first = groups[0]?.latest;
  if (first?.type === "sos") return `SOS: ${page.nameOf(first.node)} · swarmloc`;
  if (LINKS[page.live.link] === "Offline") return "Offline · swarmloc";
  return first ? `(${groups.length}) swarmloc` : "swarmloc";
}

/** @param {Page} page */
export function mountHeader(page) {
  const modes = [...byId("modes").querySelectorAll("button")];
  for (const button of modes) {
    button.onclick = () => page.choose({ mode: /** @type {Mode} */ (button.dataset.mode) });
  }
  const cluster = polled(CLUSTER_PERIOD_MS, api.cluster, () => page.changed());

  /** A lone server has nothing to say here. */
  function showCluster() {
    const { members = [], island = false } = (page.live.link === "up" && cluster().value) || {};
    const up = members.filter(({ status }) => status === "up").length;
    const chip = byId("cluster");
    chip.hidden = members.length < 2 && !island;
    chip.title = members.map(({ address, status }) => `${address}: ${status}`).join("\n");
    chip.classList.toggle("caution", island || up < members.length);
    setText(chip, `${island ? "Island · " : ""}${up} of ${members.length} servers up`);
  }

  return () => {
    const { link, status } = page.live;
    setAttribute(document.body, "data-mode", page.mode);
    for (const button of modes)
      setAttribute(button, "aria-pressed", button.dataset.mode === page.mode);
    byId("demo").hidden = status?.demo === undefined;
    setText(byId("demo"), `Simulated: ${status?.demo}`);
    setText(byId("connection"), LINKS[link]);
    setAttribute(byId("connection"), "data-link", link);
    setText(byId("clock"), clock(page.live.now()));
    showCluster();
    const title = titleOf(page);
    if (document.title !== title) document.title = title;
  };
}
