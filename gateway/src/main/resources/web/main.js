// Wires the panels to the server. Each mount function returns the function that redraws its panel.
import { placeIcons } from "./icons.js";
import { mountCrew } from "./incident/crew.js";
import { mountGuidance } from "./incident/guidance.js";
import { mountSideView } from "./incident/side-view.js";
import { mountControls } from "./map/controls.js";
import { SiteMap } from "./map/map.js";
import { mountAlerts } from "./panels/alerts.js";
import { mountBanners } from "./panels/banners.js";
import { mountCluster } from "./panels/cluster.js";
import { mountDevices } from "./panels/devices.js";
import { mountHeader } from "./panels/header.js";
import { History } from "./panels/history.js";
import { bindKeys } from "./panels/keys.js";
import { mountLinks } from "./panels/links.js";
import { mountLog } from "./panels/log.js";
import { mountNode } from "./panels/node.js";
import { mountOptions } from "./panels/options.js";
import { mountRollCall } from "./panels/rollcall.js";
import { mountRoster } from "./panels/roster.js";
import { SignIn } from "./panels/sign-in.js";
import { mountSound } from "./panels/sound.js";
import { connect } from "./server/session.js";
import { mountSetup } from "./setup/setup.js";
import { Page } from "./state/page.js";

/** How often ages and rosters are brought up to date. An alert does not wait for it. */
const PANEL_PERIOD_MS = 1000;

placeIcons();
const page = new Page();
const map = new SiteMap(page);
const history = new History(page);
const signIn = new SignIn(() => reconnect());
// A page whose session has ended starts afresh, so that it shows nothing, unless that loses work.
const reconnect = connect(page, () =>
  page.live.status && !page.unsaved ? location.reload() : signIn.demand(),
);

const panels = [
  mountAlerts(page, map),
  mountSound(page),
  mountBanners(page, map, signIn, reconnect),
  mountHeader(page),
  mountCluster(page),
  mountDevices(page),
  mountOptions(page, map),
  () => history.render(),
  mountSetup(page, map, signIn),
  mountRoster(page, map),
  mountCrew(page, map, signIn),
  mountRollCall(page, map),
  mountLinks(page, map, signIn),
  mountNode(page, map),
  mountGuidance(page, map),
  mountSideView(page, map),
  mountLog(page, history),
  mountControls(page, map),
  () => map.render(),
];
// Each has a listener of its own, so that a fault in one cannot keep an alert from another.
for (const render of panels) page.addEventListener("changed", render);
bindKeys(page, map);
setInterval(() => page.changed(), PANEL_PERIOD_MS);
page.changed();
