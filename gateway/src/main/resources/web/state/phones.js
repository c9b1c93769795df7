// What to enter in each phone app, so that it sends to this server.

/**
 * @typedef {object} App
 * @property {string} format
 * @property {Record<string, string>} [query]
 * @property {string} field where the app takes its URL
 * @property {[string, string][]} settings
 */

/** @type {Omit<App, "query">} */
const SENSOR_LOGGER = {
  format: "sensor-logger",
  field: "Push URL",
  settings: [
    ["Data streaming", "HTTP push on, with a batch period of 1 s"],
    [
      "Sensors",
      "Location; indoors also Accelerometer, Gravity, Gyroscope, Magnetometer, Barometer",
    ],
  ],
};

/** @type {Record<string, App>} */
export const APPS = {
  "Traccar Client": {
    format: "osmand",
    field: "Server URL",
    settings: [
      ["Location accuracy", "High"],
      ["Interval", "5 s, with the distance at 0"],
      ["Stop detection", "Off, or it falls silent after a minute at rest"],
    ],
  },
  OwnTracks: {
    format: "owntracks",
    field: "URL",
    settings: [
      ["Connection mode", "HTTP"],
      ["Monitoring", "Move, with a locator interval of 5 s"],
    ],
  },
  "Sensor Logger on Android": SENSOR_LOGGER,
  "Sensor Logger on an iPhone": {
    ...SENSOR_LOGGER,
    query: { axes: "ios" },
    settings: [...SENSOR_LOGGER.settings, ["Standardise units", "Off"]],
  },
};

/**
 * The URLs that a phone can try. One that this browser came by from another machine is known to work.
 * @param {string} page this page's own URL
 * @param {string[]} reported by the server
 */
export function serverUrls(page, reported) {
  const own = new URL(".", page);
  const local = /^((.+\.)?localhost|127(\.\d+){3}|\[::1]|0\.0\.0\.0)$/.test(own.hostname);
  return [...new Set(local ? reported : [own.href, ...reported])];
}

/**
 * @param {App} app
 * @param {string} server
 * @param {string} node
 * @param {string} [token]
 */
export function ingestUrl(app, server, node, token) {
  const query = Object.entries({ node, ...app.query, ...(token ? { token } : {}) })
    .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
    .join("&");
  return `${server}ingest/${app.format}?${query}`;
}
