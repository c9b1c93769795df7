// The foot of the side panel, which opens the register and the reports.
import { byId, h } from "../dom.js";
import { reportDialog } from "../reports/reports.js";
import { registerDialog } from "../register/register.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { SignIn } from "./sign-in.js" */
/** @import { Page } from "../state/page.js" */

/**
 * @param {Page} page
 * @param {SiteMap} map
 * @param {SignIn} signIn
 */
export function mountLinks(page, map, signIn) {
  const [register, reports] = [registerDialog(page, signIn), reportDialog(page, map)];
  byId("crew").append(
    h(
      "div",
      { id: "links" },
      h(
        "button",
        { id: "open-register", class: "quiet", "aria-haspopup": "dialog", onclick: register.open },
        "Register",
      ),
      h(
        "button",
        { id: "open-reports", class: "quiet", "aria-haspopup": "dialog", onclick: reports.open },
        "Reports",
      ),
    ),
  );
  return () => [register, reports].forEach((each) => each.update());
}
