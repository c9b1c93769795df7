// The devices that send to this server: a chip in the header, their list, and those that were refused.
import { byId, h, keyedList, setAttribute, setText, typed } from "../dom.js";
import * as api from "../server/api.js";
import { polled } from "../server/poll.js";

import { ago, capitalised, counted } from "../wording.js";
import { mountPhone } from "./phone-settings.js";
/** @import { Attempt, Device } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */

const PERIOD_MS = 2000;

/** In seconds: a refusal this recent marks the chip. */
const FRESH = 60;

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

/** @param {Page} page */
function attemptRow(page) {
  const [name, address] = [h("strong"), h("span", { class: "note" })];
  const [count, cause] = [h("span", { class: "count" }), h("p", { class: "fault" })];
  const chip = h("span", { class: "chip" }, "Refused");
  return {
    element: h(
      "li",
      { "data-state": "refused" },
      chip,
      h("p", {}, name, " ", address),
      count,
      cause,
    ),
    /** @param {Attempt} attempt */
    update(attempt) {
      setText(name, attempt.node ?? attempt.address);
      setText(
        address,
        [attempt.node && attempt.address, attempt.path, attempt.app].filter(Boolean).join(" · "),
      );
      setText(count, counted(attempt.count, "time"));
      setText(cause, `${capitalised(ago(page.live.now() - attempt.time))}: ${attempt.detail}`);
    },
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
  const showRefused = keyedList(
    byId("refused-list"),
    (/** @type {Attempt} */ { address, node, path }) => JSON.stringify([address, node, path]),
    () => attemptRow(page),
  );
  const showPhone = mountPhone(page);

  return () => {
    const linked = page.live.link === "up";
    const { value, error } = linked ? latest() : { error: "the server does not answer" };
    const devices = value?.devices ?? [];
    const refused = value?.refused ?? [];
    const live = devices.filter(({ state }) => state === "live").length;
    chip.hidden = !linked;
    chip.classList.toggle(
      "caution",
      devices.some(({ state }) => state === "down" || state === "unusable") ||
        refused.some(({ time }) => page.live.now() - time < FRESH),
    );
    setText(
      chip,
      devices.length ? `${live} of ${counted(devices.length, "device")} live` : "Devices",
    );
    if (!dialog.open) return;
    showRefused(refused);

    showRows(devices.map((device, key) => ({ ...device, key })));
    const broker = value?.mqtt_port
      ? `The embedded MQTT broker is on port ${value.mqtt_port}. `
      : "";
    const none = value && !devices.length ? "None yet. Boards are named with serve --device." : "";
    setText(byId("devices-note"), error ? `Not known: ${error}.` : broker + none);
    if (value) showPhone(value.urls);
  };
}
