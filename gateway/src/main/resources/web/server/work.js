// The routes of the register, orders, guidance and reports.
import { address, nodePath, request } from "./api.js";

/** @typedef {{id: string, name?: string, team?: string, kind: string, height?: number, attributes: Record<string, string>}} RegisterEntry */
/** @typedef {{added: number, changed: number, rejected: {index: number, line?: number, reason: string}[]}} LoadOutcome */
/** @typedef {{id: string, type: string, time: number, text?: string}} OfferedOrder */
/** @typedef {OfferedOrder & {within: number, waiting: string[], confirmed: string[], withdrawn_at?: number}} Order */
/** @typedef {{x: number, y: number, floor: number}} Waypoint */
/** @typedef {{distance: number, sigma: number, bearing: number, rise: number, floors: number, along: "plan" | "tracks" | "none", route: Waypoint[]}} Guidance */
/** @typedef {{time: number, name: string, value: number}} Reading */
/** @typedef {Record<string, string | number | undefined>} Query */

/** A report whose periods have no sums yet reads every track. */
const REPORT_PATIENCE_MS = 90_000;

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 */
async function call(method, path, body) {
  const response = await request(address(path), { method, body: body && JSON.stringify(body) });
  return response.status === 204 ? undefined : response.json();
}

/** @type {(id: string) => string} */
const entryPath = (id) => `register/${encodeURIComponent(id)}`;

/** @returns {Promise<RegisterEntry[]>} */
export const register = () => call("GET", "register");

/** @type {(file: Blob) => Promise<LoadOutcome>} */
export const loadRegister = async (file) =>
  (await request(address("register"), { method: "PUT", body: file })).json();

/** @type {(id: string, changes: object) => Promise<RegisterEntry>} */
export const changeEntry = (id, changes) => call("PATCH", entryPath(id), changes);

/** @type {(id: string) => Promise<void>} */
export const deleteEntry = (id) => call("DELETE", entryPath(id));

/** @type {(id: string, inside: boolean) => Promise<void>} */
export const markInside = (id, inside) => call(inside ? "PUT" : "DELETE", `${nodePath(id)}/inside`);

/** @type {(id: string, span: Query) => Promise<Reading[]>} */
export const readings = async (id, span) =>
  (await request(address(`${nodePath(id)}/telemetry`, span))).json();

/** @type {(id: string, from: string) => Promise<Guidance>} */
export const guidance = async (id, from) =>
  (await request(address(`${nodePath(id)}/guidance`, { from }))).json();

/** @type {(from: number) => Promise<Order[]>} */
export const orders = async (from) => (await request(address("orders", { from }))).json();

/** @type {(order: {type: string, text: string, team?: string, nodes?: string[]}) => Promise<Order>} */
export const giveOrder = (order) => call("POST", "orders", order);

/** @type {(id: string) => Promise<Order>} */
export const withdrawOrder = (id) => call("DELETE", `orders/${id}`);

/** @type {(id: string) => Promise<{code: string, expires: number}>} */
export const pairPhone = (id) => call("POST", `${nodePath(id)}/phone`);

/** @type {(id: string) => Promise<void>} */
export const unpairPhone = (id) => call("DELETE", `${nodePath(id)}/phone`);

/** @type {(name: string, query: Query) => Promise<Response>} */
export const report = (name, query) =>
  request(address(`reports/${name}`, query), {}, REPORT_PATIENCE_MS);
