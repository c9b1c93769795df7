// What stands between the user and the truth: a lost connection, and the server's faults.
import { byId, h, keyedList, setText } from "../dom.js";
import { icon } from "../icons.js";
import { pictureOn } from "../state/site.js";
import { capitalised, clock, counted, day, duration } from "../wording.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Page } from "../state/page.js" */
/** @import { SignIn } from "./sign-in.js" */

const ACRONYMS = new Set(["mqtt", "tak"]);

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
function faultsOf(page, map) {
  const faults = page.live.faults.map(({ id, detail, since, count }) => ({
    title: `${ACRONYMS.has(id) ? id.toUpperCase() : capitalised(id)} fault`,
    text: `${capitalised(detail)} · since ${clock(since)}${count > 1 ? ` · ${counted(count, "time")}` : ""}`,
  }));
  if (page.live.link !== "up") return faults;
  if (page.siteError) faults.push({ title: "The plan could not be fetched", text: page.siteError });
  const picture = pictureOn(page.plan(), page.floor);
  const text = picture && map.pictures.of(picture).error;
  return text ? [...faults, { title: "This floor's picture could not be shown", text }] : faults;
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 * @param {SignIn} signIn
 * @param {() => void} reconnect
 */
export function mountBanners(page, map, signIn, reconnect) {
  byId("retry").onclick = reconnect;
  /** @type {(faults: {title: string, text: string}[]) => void} */
  const showFaults = keyedList(
    byId("faults"),
    ({ title }) => title,
    ({ title }) => {
      const detail = h("span");
      return {
        element: h("li", { class: "banner" }, icon("alert"), h("strong", {}, title), detail),
        update: ({ text }) => setText(detail, text),
      };
    },
  );

  return () => {
    const { live } = page;
    if (live.link === "up") signIn.admitted();
    const neverUp = live.status === undefined;
    const lost = (live.link === "down" || live.link === "silent") && !(neverUp && signIn.demanded);
    const title = live.link === "silent" ? "No word from the server" : "Connection lost";
    const since = `Nothing new since ${clock(live.heard)} (${duration(live.now() - live.heard)}). `;
    byId("offline").hidden = !lost;
    setText(byId("offline-title"), lost ? (neverUp ? "No connection" : title) : "");
    setText(
      byId("offline-detail"),
      `${neverUp ? "" : since}No alert can reach this screen. Reconnecting…`,
    );
    document.body.classList.toggle("offline", lost);
    showFaults(faultsOf(page, map));

    const { past, time } = page.scene();
    const stamp = past
      ? `History · ${day(time)} ${clock(time)}`
      : `Not live · as of ${clock(live.heard)}`;
    byId("stamp").hidden = !past && (!lost || neverUp);
    setText(byId("stamp"), stamp);
  };
}
