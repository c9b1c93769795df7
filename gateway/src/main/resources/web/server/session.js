import { causeOf } from "../wording.js";
import * as api from "./api.js";
import { Stream } from "./stream.js";
/** @import { Page } from "../state/page.js" */

const RETRY_MS = 2000;

/** Enough to fill the log. */
const RECENT_EVENTS = 200;

/**
 * Keeps the page fed from the server.
 * @param {Page} page
 * @param {() => void} needToken called when the server will not show the map to this browser
 * @returns {() => void} connects anew at once
 */
export function connect(page, needToken) {
  const { live } = page;
  let siteRequest = 0;

  async function loadSite() {
    const request = ++siteRequest;
    try {
      const { site, tag } = await api.site();
      if (request === siteRequest) page.setSite(site, tag);
    } catch (error) {
      if (request !== siteRequest) return;
      page.siteError = causeOf(error);
      setTimeout(() => request === siteRequest && live.link === "up" && loadSite(), RETRY_MS);
    }
  }

  async function loadLog() {
    // If storage is down the log stays short, and the server's fault says why.
    const queries = [{}, { type: "sos" }].map((query) => ({ ...query, limit: RECENT_EVENTS }));
    for (const answer of await Promise.allSettled(queries.map(api.events))) {
      if (answer.status === "fulfilled") live.alerts.recall(answer.value);
    }
    page.changed();
  }

  const stream = new Stream(api.address("stream"), {
    message(message) {
      live.take(message);
      if (message.type === "snapshot") loadLog();
      const outdated =
        message.type === "snapshot" && (message.site !== page.siteTag || page.siteError);
      if (outdated || message.type === "site") loadSite();
      const routine = ["estimates", "truth", "links", "anchors", "cluster", "heartbeat"];
      if (routine.includes(message.type)) page.moved();
      else page.changed();
    },
    lost(silent) {
      live.link = silent ? "silent" : "down";
      page.changed();
      // A browser does not tell why a WebSocket was refused.
      api.status().catch((error) => api.refusedWith(error, 401, 403) && needToken());
    },
  });
  stream.open();
  addEventListener("online", () => stream.open());
  return () => stream.open();
}
