// The stored versions of the site. One that is brought back is a change like any other, until saved.
import { h, keyedList, setText } from "../dom.js";
import * as api from "../server/api.js";
import { polled } from "../server/poll.js";
import { causeOf, clock, day } from "../wording.js";
import { turnOf } from "./turning.js";

/** @import { Page } from "../state/page.js" */
/** @import { Draft } from "./draft.js" */

const PERIOD_MS = 5000;

/**
 * @param {Page} page
 * @param {Draft} draft
 */
export function versionGroup(page, draft) {
  const latest = polled(PERIOD_MS, api.siteVersions, () => page.changed());
  const list = h("select", { id: "versions", class: "spring", "aria-label": "Earlier version" });
  const restore = h("button", { id: "restore" }, "Bring back");
  const trouble = h("p", { class: "error", role: "alert" });
  let failure = "";
  /** @type {(versions: {version: number, time: number}[]) => void} */
  const showVersions = keyedList(
    list,
    ({ version }) => String(version),
    ({ version, time }) => ({
      element: h("option", { value: version }, `${day(time)} ${clock(time)}`),
      update() {},
    }),
  );
  restore.onclick = async () => {
    failure = "";
    try {
      const { site } = await api.site(Number(list.value));
      // A version from before the site was tied to the globe does not untie it.
      const { origin } = draft.site;
      draft.select(undefined);
      draft.apply(origin && turnOf(site) === turnOf(draft.site) ? { origin, ...site } : site);
    } catch (error) {
      failure = causeOf(error);
      page.changed();
    }
  };
  return {
    element: h(
      "div",
      { class: "group" },
      h("h3", {}, "Earlier versions"),
      h("div", { class: "buttons" }, list, restore),
      trouble,
    ),
    update() {
      const { value = [], error = "" } = latest(page.siteTag);
      showVersions(value.slice(1));
      list.disabled = restore.disabled = value.length < 2;
      setText(trouble, failure || error);
    },
  };
}
