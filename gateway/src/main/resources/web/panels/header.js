import { byId, setAttribute, setText } from "../dom.js";
import { clock } from "../wording.js";
/** @import { Mode, Page } from "../state/page.js" */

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
    const title = titleOf(page);
    if (document.title !== title) document.title = title;
  };
}
