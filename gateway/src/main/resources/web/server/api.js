/** @import * as Contract from "./contract.js" */
/** @import { Site } from "../state/site.js" */

/** A link that swallows packets must end in an error too. */
const PATIENCE_MS = 15_000;

/** A picture of 10 MiB takes this long at 1 Mbit/s. */
const BULK_PATIENCE_MS = 90_000;

/** The server's own account of why it refused; the status is 0 if it did not answer. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/**
 * @param {unknown} error
 * @param {...number} statuses
 */
export function refusedWith(error, ...statuses) {
  return error instanceof Refusal && statuses.includes(error.status);
}

/**
 * Relative to the page, which a proxy may have put under a path.
 * @param {string} path
 * @param {Record<string, string | number | undefined>} query
 */
export function address(path, query = {}) {
  const url = new URL(`api/v1/${path}`, document.baseURI);
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) url.searchParams.set(name, String(value));
  }
  return url;
}

/**
 * @param {URL} url
 * @param {RequestInit} options
 */
export async function request(url, options = {}, patience = PATIENCE_MS) {
  const signal = AbortSignal.timeout(patience);
  const response = await fetch(url, { cache: "no-cache", signal, ...options }).catch(() => {
    throw new Refusal(0, "the server does not answer");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw new Refusal(response.status, problem.detail ?? `the server answered ${response.status}`);
}

/** @param {Parameters<typeof address>} target */
async function get(...target) {
  return (await request(address(...target))).json();
}

/**
 * For what is gathered from all servers: adds the addresses of those whose part is lacking.
 * @param {Parameters<typeof address>} target
 */
async function gather(...target) {
  const response = await request(address(...target));
  const missing = response.headers.get("Swarmloc-Missing-Members")?.split(", ") ?? [];
  return { ...(await response.json()), missing };
}

/** @param {string} id */
export const nodePath = (id) => `nodes/${encodeURIComponent(id)}`;

/** @returns {Promise<Contract.Status>} */
export const status = () => get("status");

/** @returns {Promise<Contract.Devices>} */
export const devices = () => get("devices");

/** @returns {Promise<Contract.RollCall>} */
export const rollCall = () => get("rollcall");

/** @type {(id: string) => Promise<Contract.NodeDetail>} */
export const node = (id) => get(nodePath(id));

/** @type {(query: Parameters<typeof address>[1]) => Promise<Contract.SwarmEvent[]>} */
export const events = (query) => get("events", query);

/** @returns {Promise<{from?: number, to?: number, missing: string[]}>} */
export const historySpan = () => gather("history/span");

/** @type {(from: number, to: number, step: number) => Promise<Contract.StoredTracks>} */
export const history = (from, to, step) =>
  gather("history", { from, to, step, predicted: "false" });

/**
 * @param {string} id
 * @param {"ack" | "resolve"} action
 * @param {string} by
 * @returns {Promise<Contract.SwarmEvent>}
 */
export async function answer(id, action, by) {
  const response = await request(address(`events/${encodeURIComponent(id)}/${action}`), {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(by ? { by } : {}),
  });
  return response.json();
}

/** @type {(id: string, on: boolean) => Promise<Response>} */
export const setStandby = (id, on) =>
  request(address(`${nodePath(id)}/standby`), { method: on ? "PUT" : "DELETE" });

/**
 * Swaps the token for a cookie; the page does not keep it.
 * @param {string} token
 * @param {"view" | "admin"} role a token that lacks it is refused, and any sign-in stays
 */
export async function signIn(token, role) {
  if (!/^[ -~]+$/.test(token)) throw new Refusal(401, "a token has only ASCII characters");
  const headers = { Authorization: `Bearer ${token}` };
  await request(address("session", { role }), { method: "POST", headers });
}

/** @param {string} text may hold a token, and so goes in no URL */
export const qrCode = async (text) =>
  (await request(address("qr"), { method: "POST", body: text })).blob();

export const signOut = () => request(address("session"), { method: "DELETE" });

/**
 * A GIS tool's 64-bit ids do not fit a double; they are kept as written, to be saved unharmed.
 * @param {string} _name
 * @param {unknown} value
 * @param {{source?: string}} [context]
 */
function keepLongIntegers(_name, value, context) {
  const rounded = Number.isInteger(value) && !Number.isSafeInteger(value);
  return rounded && context?.source ? Reflect.get(JSON, "rawJSON")(context.source) : value;
}

/**
 * @param {Response} response
 * @returns {Promise<{site: Site, tag: string}>}
 */
async function siteIn(response) {
  const text = await response.text();
  return { site: JSON.parse(text, keepLongIntegers), tag: response.headers.get("ETag") ?? "" };
}

/** @param {number} [version] none gives the site in force */
export async function site(version) {
  const path = version === undefined ? "site" : `site/versions/${version}`;
  return siteIn(await request(address(path, { units: "m" })));
}

/** @returns {Promise<{version: number, time: number}[]>} newest first */
export const siteVersions = () => get("site/versions");

/** @type {(file: Blob) => Promise<string>} */
const base64Of = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

/**
 * Saves all or nothing.
 * @param {Site} changed
 * @param {{floor: number, file: Blob}[]} uploads its new pictures
 * @param {string} tag of the site that it was made from
 */
export async function saveSite(changed, uploads, tag) {
  const encoded = await Promise.all(
    uploads.map(async ({ floor, file }) => [floor, await base64Of(file)]),
  );
  const body = JSON.stringify({ site: changed, pictures: Object.fromEntries(encoded) });
  const options = {
    method: "POST",
    headers: { "Content-Type": "application/json", "If-Match": tag },
    body,
  };
  const patience = BULK_PATIENCE_MS * (1 + uploads.length);
  return siteIn(await request(address("site/versions", { units: "m" }), options, patience));
}

/**
 * @param {string} floor
 * @returns {Promise<import("./contract.js").RadioMap>}
 */
export async function radioMap(floor) {
  return (await request(address("radio-map", { floor }), {}, BULK_PATIENCE_MS)).json();
}

/**
 * @param {number[]} box in the site's metres
 * @returns {Promise<import("./contract.js").Roads>}
 */
export async function roads(box) {
  const [west, south, east, north] = box.map(String);
  const url = address("roads", { west, south, east, north });
  return (await request(url, {}, BULK_PATIENCE_MS)).json();
}

/**
 * @param {number} floor
 * @param {string | undefined} revision
 */
export async function picture(floor, revision) {
  return (await request(address(`site/plans/${floor}`, { revision }), {}, BULK_PATIENCE_MS)).blob();
}
