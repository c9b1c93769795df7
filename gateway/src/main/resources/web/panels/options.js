// This browser's own settings, and signing out.
import { byId, setText, typed } from "../dom.js";
import * as api from "../server/api.js";
import { prefer, preference } from "../state/preferences.js";
import { causeOf } from "../wording.js";
import { notice } from "./notice.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Page } from "../state/page.js" */

/** A tablet that dims shows no alert. Browsers grant this only over HTTPS or on loopback. */
async function keepAwake() {
  if (!document.hidden) await navigator.wakeLock?.request().catch(() => undefined);
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function mountOptions(page, map) {
  const dialog = typed("options", HTMLDialogElement);
  byId("open-options").onclick = () => dialog.showModal();

  const operator = typed("operator", HTMLInputElement);
  operator.value = preference("operator");
  operator.oninput = () => prefer("operator", operator.value.trim());

  const theme = typed("theme", HTMLSelectElement);
  const night = matchMedia("(prefers-color-scheme: dark)");
  const applyTheme = () => {
    document.documentElement.dataset.theme = theme.value || (night.matches ? "dark" : "light");
    map.canvas.restyle();
  };
  theme.value = preference("theme");
  theme.onchange = () => {
    prefer("theme", theme.value);
    applyTheme();
  };
  night.onchange = applyTheme;
  applyTheme();

  byId("sign-out").onclick = () =>
    api.signOut().then(
      () => location.reload(),
      (error) => {
        dialog.close();
        notice(`Not signed out: ${causeOf(error)}`);
      },
    );

  document.addEventListener("visibilitychange", keepAwake);
  keepAwake();

  return () => {
    const { status } = page.live;
    byId("sign-out").hidden = !status?.protected;
    setText(byId("version"), status ? `swarmloc ${status.version}` : "");
  };
}
