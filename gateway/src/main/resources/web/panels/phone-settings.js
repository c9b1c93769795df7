// What to enter in a phone's app, with its URL to copy or to scan.
import { byId, h, keyedList, setText, typed } from "../dom.js";
import * as api from "../server/api.js";
import { APPS, ingestUrl, serverUrls } from "../state/phones.js";
import { causeOf } from "../wording.js";

/** @import { Page } from "../state/page.js" */

/**
 * Browsers offer the clipboard's API only over HTTPS or on loopback, so the text is selected first.
 * @param {Element} element
 */
async function copy(element) {
  getSelection()?.selectAllChildren(element);
  if (!document.execCommand("copy")) await navigator.clipboard.writeText(element.textContent ?? "");
}

/** @param {[string, string]} first */
function settingRow([label]) {
  const value = h("dd");
  return {
    element: h("div", {}, h("dt", {}, label), value),
    update: (/** @type {[string, string]} */ [, text]) => setText(value, text),
  };
}

/** @param {string} text */
const option = (text) => ({ element: h("option", {}, text), update() {} });

/** @param {Page} page */
export function mountPhone(page) {
  const app = typed("phone-app", HTMLSelectElement);
  const server = typed("phone-server", HTMLSelectElement);
  const name = typed("phone-name", HTMLInputElement);
  const token = typed("phone-token", HTMLInputElement);
  keyedList(app, String, option)(Object.keys(APPS));
  const showServers = keyedList(server, String, option);
  const showSettings = keyedList(byId("phone-settings"), ([label]) => label, settingRow);
  byId("phone-fields").oninput = () => page.changed();
  // The server never gives a token out, and the page keeps none.
  byId("devices").addEventListener("close", () => (token.value = ""));

  const [picture, message] = [typed("phone-qr", HTMLImageElement), byId("phone-message")];
  let shown = "";
  /** @param {string} url */
  const offer = (url) => {
    if (url === shown) return;
    shown = url;
    picture.hidden = true;
    URL.revokeObjectURL(picture.src);
    setText(message, "");
  };
  byId("devices").addEventListener("close", () => offer(""));
  byId("copy-url").onclick = () =>
    copy(byId("phone-settings").querySelectorAll("dd")[0]).then(
      () => setText(message, "Copied."),
      () => setText(message, "The URL is selected: copy it by hand."),
    );
  byId("show-qr").onclick = async () => {
    const url = shown;
    try {
      const code = await api.qrCode(url);
      if (url !== shown) return;
      Object.assign(picture, { src: URL.createObjectURL(code), hidden: false });
      picture.scrollIntoView({ block: "nearest" });
    } catch (error) {
      setText(message, `No QR code: ${causeOf(error)}.`);
    }
  };

  /** @param {string[]} reported */
  return (reported) => {
    const reachable = serverUrls(document.baseURI, reported);
    const needsToken = page.live.status?.protected ?? false;
    byId("phone-obstacle").hidden = reachable.length > 0;
    byId("phone-token-field").hidden = !needsToken;
    showServers(reachable.length ? reachable : [new URL(".", document.baseURI).href]);
    const chosen = APPS[app.value];
    const url = ingestUrl(
      chosen,
      server.value,
      name.value.trim() || name.placeholder,
      needsToken ? token.value.trim() || token.placeholder : undefined,
    );
    offer(url);
    showSettings([[chosen.field, url], ...chosen.settings]);
  };
}
