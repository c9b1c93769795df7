import { h } from "./dom.js";

/** Strokes on a square of 24. @type {Record<string, string>} */
const PATHS = {
  alert: "M12 3 2 20h20zM12 10v4M12 17v.2",
  anchor: "M12 4l8 15H4z",
  check: "M4 12.5l5 5L20 6.5",
  close: "M6 6l12 12M18 6 6 18",
  door: "M2 18h5M17 18h5M7 18V7a11 11 0 0 1 10 11",
  download: "M12 4v11M7 11l5 5 5-5M5 20h14",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  floor: "M3 4h11v6h7v10H3z",
  layers: "M12 4l9 5-9 5-9-5zM3 14l9 5 9-5",
  locate: "M12 6a6 6 0 1 0 .01 0M12 2v6M12 16v6M2 12h6M16 12h6",
  lost: "M12 3a9 9 0 1 0 .01 0M9 9l6 6M15 9l-6 6",
  minus: "M5 12h14",
  muted: "M3 9v6h4l5 4V5L7 9zM16 9l6 6M22 9l-6 6",
  obstacle: "M4 4h16v16H4zM4 13l9-9M11 20l9-9",
  offline:
    "M3 3l18 18M2 9a15 15 0 0 1 3-2M10 5a15 15 0 0 1 12 4M6 13a9 9 0 0 1 4-2M9 16a5 5 0 0 1 6 0M12 20v.2",
  options: "M4 7h9M17 7h3M4 17h3M11 17h9M15 5a2 2 0 1 0 .01 0M9 15a2 2 0 1 0 .01 0",
  pause: "M8 5v14M16 5v14",
  play: "M7 4l13 8-13 8z",
  plus: "M5 12h14M12 5v14",
  rack: "M4 3v18M20 3v18M4 8h16M4 14h16M4 20h16",
  redo: "M15 5l5 5-5 5M20 10H9a5 5 0 0 0 0 10h3",
  replay: "M4 4v5h5M4.5 9A8 8 0 1 1 4 13M12 8v4l3 2",
  room: "M4 5h16v14H4zM9 12h6",
  select: "M6 3l13 9-6 1.5L10 20z",
  sos: "M12 3 2 20h20zM12 10v4M12 17v.2",
  sound: "M3 9v6h4l5 4V5L7 9zM16 9a4 4 0 0 1 0 6M19 6a8 8 0 0 1 0 12",
  stairs: "M3 20h5v-5h5v-5h5V5h3",
  still: "M12 3a9 9 0 1 0 .01 0M10 9v6M14 9v6",
  undo: "M9 5l-5 5 5 5M4 10h11a5 5 0 0 1 0 10h-3",
  wall: "M4 20V8h9V4h7",
  zone: "M4 8V4h4M16 4h4v4M20 16v4h-4M8 20H4v-4M12 8v5M12 16v.2",
  "zone-enter": "M13 4h7v16h-7M3 12h11M10 8l4 4-4 4",
  "zone-exit": "M11 4H4v16h7M10 12h11M17 8l4 4-4 4",
};

const SVG = "http://www.w3.org/2000/svg";

/** @param {string} name */
export function icon(name) {
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  svg
    .appendChild(document.createElementNS(SVG, "path"))
    .setAttribute("d", PATHS[name] ?? PATHS.alert);
  return svg;
}

/**
 * @param {string} name
 * @param {string} label
 * @param {() => void} onclick
 */
export function iconButton(name, label, onclick) {
  return h("button", { type: "button", "aria-label": label, title: label, onclick }, icon(name));
}

/** Gives each element of the page that has a `data-icon` its icon. */
export function placeIcons() {
  for (const element of document.querySelectorAll("[data-icon]")) {
    element.prepend(icon(element.getAttribute("data-icon") ?? ""));
  }
}
