// The site's place on the globe, which phones' fixes, tiles and TAK need.
import { h, setText } from "../dom.js";
import { planOf } from "../state/site.js";
import { tied } from "./turning.js";

/** @import { SiteMap } from "../map/map.js" */
/** @import { Draft } from "./draft.js" */

/** In metres from (0, 0). Further out, the meridians' convergence would shift the origin visibly. */
const REACH = 1000;

/** Each field's words, its limit either side of 0, and its first value. */
const FIELDS = /** @type {const} */ ([
  ["Known point's x, m", REACH, "0"],
  ["Known point's y, m", REACH, "0"],
  ["Its latitude", 85, ""],
  ["Its longitude", 180, ""],
  ["North, ° clockwise from up", 360, "0"],
]);

/**
 * @param {SiteMap} map
 * @param {Draft} draft
 */
export function originGroup(map, draft) {
  const inputs = FIELDS.map(([name, max, value]) =>
    h("input", { name, value, max, min: -max, type: "number", step: "any", required: true }),
  );
  const state = h("p", { id: "origin", class: "note" });
  const form = h(
    "form",
    { class: "fields" },
    ...inputs.map((input) => h("label", { class: "field" }, input.name, input)),
    h("button", { id: "tie" }, "Tie"),
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const [x, y, lat, lon, north] = inputs.map((input) => input.valueAsNumber);
    draft.apply(tied(draft.site, [x, y], [lon, lat], north));
    form.reset();
    map.fit();
  };
  return {
    element: h("div", { class: "group" }, h("h3", {}, "Place on the globe"), state, form),
    update() {
      const { origin } = planOf(draft.site);
      setText(
        state,
        origin
          ? `North is up, and (0, 0) is at latitude ${origin[1].toFixed(6)}, longitude ${origin[0].toFixed(6)}.`
          : "Not tied: phones' positions cannot be put on this plan. Tying turns it so that north is up.",
      );
    },
  };
}
