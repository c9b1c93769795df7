// The devices that send to this server: a chip in the header, their list, and a phone's settings.
import { byId, h, keyedList, setAttribute, setText, typed } from "../dom.js";
import * as api from "../server/api.js";
import { polled } from "../server/poll.js";
import { APPS, ingestUrl, serverUrls } from "../state/phones.js";
import { ago, counted } from "../wording.js";
/** @import { Device } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */

const PERIOD_MS = 2000;

const STATES = {
  down: "Down",
  waiting: "Waiting",
  live: "Live",
  unusable: "No usable data",
  silent: "Silent",
};

/** @param {Page} page */
function deviceRow(page) {
  const [state, rate] = [h("span", { class: "chip" }), h("span", { class: "count" })];
  const [name, address] = [h("strong"), h("span", { class: "note" })];
  const [counts, error] = [h("p", { class: "note" }), h("p", { class: "fault" })];
  const element = h("li", {}, state, h("p", {}, name, " ", address), rate, counts, error);
  return {
    element,
    /** @param {Device} device */
    update(device) {
      const { last_error: fault, last_heard: heard } = device;
      const now = page.live.now();
      const skipped = Object.entries(device.skipped).map(([why, n]) => `${why} ${n}`);
      setAttribute(element, "data-state", device.state);
      setText(state, STATES[device.state]);
      setText(name, device.nodes.join(", ") || device.format);
      setText(address, (device.nodes.length ? `${device.format} · ` : "") + device.address);
      setText(rate, `${device.rate.toFixed(1)}/s`);
      setText(
        counts,
        counted(device.measurements, "measurement") +
          (heard === undefined || device.state === "live" ? "" : `, the last ${ago(now - heard)}`) +
          (skipped.length ? `. Skipped: ${skipped.join(", ")}` : ""),
      );
      setText(error, fault ? `Last error, ${ago(now - fault.time)}: ${fault.detail}` : "");
    },
  };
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
function mountPhone(page) {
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
    showSettings([[chosen.field, url], ...chosen.settings]);
  };
}

/** @param {Page} page */
export function mountDevices(page) {
  const chip = byId("open-devices");
  const dialog = typed("devices", HTMLDialogElement);
  chip.onclick = () => {
    dialog.showModal();
    page.changed();
  };
  byId("close-devices").onclick = () => dialog.close();
  const latest = polled(PERIOD_MS, api.devices, () => page.changed());
  const showRows = keyedList(
    byId("device-list"),
    (/** @type {Device & {key: number}} */ { key }) => String(key),
    () => deviceRow(page),
  );
  const showPhone = mountPhone(page);

  return () => {
    const linked = page.live.link === "up";
    const { value, error } = linked ? latest() : { error: "the server does not answer" };
    const devices = value?.devices ?? [];
    const live = devices.filter(({ state }) => state === "live").length;
    chip.hidden = !linked;
    chip.classList.toggle(
      "caution",
      devices.some(({ state }) => state === "down"),
    );
    setText(
      chip,
      devices.length ? `${live} of ${counted(devices.length, "device")} live` : "Devices",
    );
    if (!dialog.open) return;

    showRows(devices.map((device, key) => ({ ...device, key })));
    const broker = value?.mqtt_port
      ? `The embedded MQTT broker is on port ${value.mqtt_port}. `
      : "";
    const none = value && !devices.length ? "None yet. Boards are named with serve --device." : "";
    setText(byId("devices-note"), error ? `Not known: ${error}.` : broker + none);
    if (value) showPhone(value.urls);
  };
}
