// The buttons over the map: zoom, floors, and the layers with the key.
import { byId, h, keyedList, setAttribute, setText } from "../dom.js";
import { onOneLevel } from "../server/contract.js";
import { prefer, preference } from "../state/preferences.js";
import { capitalised, frameName } from "../wording.js";
import { heatKey } from "./heat.js";
import { contextOf, Markers } from "./markers.js";
/** @import { Level } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */
/** @import { SiteMap } from "./map.js" */

const LAYERS = /** @type {const} */ ([
  ["ellipses", "95% ellipses"],
  ["trails", "Trails"],
  ["links", "Links (barred: blocked)"],
  ["labels", "Names"],
  ["anchors", "Anchors"],
  ["radio", "Radio map"],
  ["truth", "True positions (+)"],
]);

const KEY = [
  ["person", "live", "Person"],
  ["robot", "live", "Robot"],
  ["vehicle", "live", "Vehicle"],
  ["asset", "live", "Asset"],
  ["anchor", "live", "Anchor"],
  ["person", "stale", "Hollow: silent for now"],
  ["person", "gone", "Crossed: gone, last position"],
];

/** @param {SiteMap} map */
function drawKey({ canvas: { palette } }) {
  const markers = new Markers(palette, 2);
  const rows = KEY.map(([kind, status, meaning]) => {
    const sample = h("canvas", { width: 40, height: 40 });
    const context = contextOf(sample);
    context.scale(2, 2);
    markers.paint(context, 10, 10, { kind, status, colour: palette.wall, radius: 6 });
    return h("li", {}, sample, meaning);
  });
  byId("key").replaceChildren(...rows);
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function mountControls(page, map) {
  byId("zoom-in").onclick = () => map.viewport.leaflet.zoomIn();
  byId("zoom-out").onclick = () => map.viewport.leaflet.zoomOut();
  byId("fit").onclick = () => map.fit();
  byId("layers").ontoggle = () => drawKey(map);

  for (const [layer, label] of LAYERS) {
    const checked = (map.canvas.layers[layer] =
      (preference(`layer.${layer}`) || (map.canvas.layers[layer] ? "on" : "off")) === "on");
    const box = h("input", { type: "checkbox", checked });
    box.onchange = () => {
      map.canvas.layers[layer] = box.checked;
      prefer(`layer.${layer}`, box.checked ? "on" : "off");
      page.moved();
      page.changed();
    };
    byId("layer-list").append(h("label", { id: `layer-${layer}`, class: "check" }, box, label));
  }
  const heat = heatKey();
  byId("layer-radio").after(heat.element);

  /** @type {(levels: {level: Level, label: string, count: number, sos: boolean}[]) => void} */
  const showLevels = keyedList(
    byId("floors"),
    ({ label }) => label,
    ({ level, label }) => {
      const badge = h("span", { class: "count" });
      const onclick = () => page.choose({ ...level, following: false });
      const element = h("button", { onclick }, label, badge);
      return {
        element,
        update({ count, sos }) {
          setAttribute(element, "aria-pressed", onOneLevel(level, page));
          setText(badge, sos ? "SOS" : String(count));
          badge.classList.toggle("danger", sos);
        },
      };
    },
  );

  return () => {
    const { nodes, flags } = page.scene();
    const levels = [
      ...page
        .floors()
        .reverse()
        .map((floor) => ({ level: { floor }, label: `Floor ${floor}` })),
      ...page.frames().map((frame) => ({ level: { frame }, label: capitalised(frameName(frame)) })),
    ].map(({ level, label }) => {
      const here = [...nodes.values()].filter((node) => onOneLevel(node, level));
      const sos = here.some(({ id }) => flags.get(id)?.event.type === "sos");
      return { level, label, count: here.length, sos };
    });
    showLevels(levels.length > 1 ? levels : []);
    heat.describe(map.canvas.heat());
    byId("layer-truth").hidden = page.live.status?.demo === undefined;
  };
}
