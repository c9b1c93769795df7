// The phone's session, and what must outlast a reload of the page.
import { Refusal, address, request } from "../server/api.js";
/** @import { OfferedOrder } from "../server/work.js" */

/** @typedef {{node: string, name?: string, orders: OfferedOrder[]}} NodeState */
/** @typedef {{token?: string, node?: string, name?: string, sos?: number, confirmed?: string[]}} Kept */

const KEY = "swarmloc-node";

/** Short, so that a call for help is soon tried again. */
const PATIENCE_MS = 10_000;

/** @type {Kept} */
export const kept = {};
try {
  Object.assign(kept, JSON.parse(localStorage.getItem(KEY) ?? "{}"));
} catch {
  // Storage is switched off or spoilt: the session then lasts as long as the page.
}

/** @param {Kept} changes */
export function keep(changes) {
  Object.assign(kept, changes);
  try {
    localStorage.setItem(KEY, JSON.stringify(kept));
  } catch {
    // As above.
  }
}

/**
 * @param {string} path
 * @param {object} [body]
 */
async function call(path, body) {
  /** @type {RequestInit} */
  const options = {
    method: body ? "POST" : "GET",
    credentials: "omit",
    headers: kept.token ? { "Swarmloc-Phone": kept.token } : {},
    body: body && JSON.stringify(body),
  };
  return (await request(address(`phone/${path}`), options, PATIENCE_MS)).json();
}

/** @param {string} code */
export async function pair(code) {
  const { token, node, name } = await call("session", { code });
  // A call for help that is still owed goes out under the new session, unless it was another's.
  keep({ token, node, name, confirmed: [], sos: node === kept.node ? kept.sos : undefined });
}

/** @returns {Promise<NodeState>} */
export const state = () => call("session");

/**
 * Resolves once the server has taken the first row.
 * @param {...object} rows
 */
export async function send(...rows) {
  const { rejected } = await call(
    "measurements",
    rows.map((row) => ({ node: kept.node, ...row })),
  );
  if (rejected[0]?.index === 0) throw new Refusal(400, rejected[0].reason);
}
