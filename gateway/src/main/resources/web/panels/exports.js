import { h, setAttribute, setText } from "../dom.js";
import { icon } from "../icons.js";
import { address, nodePath } from "../server/api.js";
/** @import { Page } from "../state/page.js" */
/** @import { Player } from "../state/player.js" */

/**
 * Links to the files of the span on the slider.
 * @param {Page} page
 * @param {Player} player
 */
export function exportMenu(page, player) {
  /** @type {(label: string, download: string) => HTMLAnchorElement} */
  const link = (label, download) => h("a", { download }, label);
  const measurements = {
    csv: link("Measurements, CSV", "log.csv"),
    jsonl: link("Measurements, JSON Lines", "log.jsonl"),
  };
  const tracks = {
    csv: link("Track, CSV", "track.csv"),
    geojson: link("Track, GeoJSON", "track.geojson"),
    gpx: link("Track, GPX", "track.gpx"),
  };
  const site = link("Site, GeoJSON", "site.geojson");
  const events = link("Events, JSON (latest 1,000)", "events.json");
  const whose = h("h3");
  const links = [
    h("h3", {}, "This span, to replay"),
    ...Object.values(measurements),
    site,
    events,
    whose,
    ...Object.values(tracks),
  ];
  return {
    element: h(
      "details",
      { id: "exports" },
      h("summary", {}, icon("download"), "Export"),
      h("div", {}, ...links),
    ),
    update() {
      const span = player.state === "ready" ? { from: player.from, to: player.to } : {};
      const { selected } = page;
      setAttribute(site, "href", address("site").href);
      setAttribute(events, "href", address("events", span).href);
      for (const [format, anchor] of Object.entries(measurements)) {
        setAttribute(anchor, "href", address("measurements", { ...span, format }).href);
      }
      setText(
        whose,
        selected === undefined ? "Select a node for its track" : page.nameOf(selected),
      );
      for (const [format, anchor] of Object.entries(tracks)) {
        anchor.hidden = selected === undefined || (format === "gpx" && !page.plan().origin);
        setAttribute(
          anchor,
          "href",
          address(`${nodePath(selected ?? "")}/track`, { ...span, format }).href,
        );
      }
    },
  };
}
