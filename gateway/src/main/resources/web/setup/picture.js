// A floor's picture: choosing the file, and the tools that scale and place it.
import { h, setAttribute, setText } from "../dom.js";
import { boundsOf } from "../state/geometry.js";
import { causeOf } from "../wording.js";
import { withPicture } from "./edits.js";
import { numberField } from "./fields.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Page } from "../state/page.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Sketch } from "./sketch.js" */

/** The server's limit. */
const MOST_MEBIBYTES = 10;

/** In metres: a new picture's width until its scale is set. */
const ASSUMED_WIDTH = 40;

/**
 * Refuses here what the server would refuse at the end, after all the drawing.
 * @param {File} file
 */
async function decode(file) {
  if (file.size > MOST_MEBIBYTES * 2 ** 20)
    throw new Error(`is over the limit of ${MOST_MEBIBYTES} MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const type = { "137,80,78": "image/png", "255,216,255": "image/jpeg" }[
    bytes.subarray(0, 3).join()
  ];
  if (!type) throw new Error("is not a PNG or JPEG. A screenshot of it would do");
  const copy = new Blob([bytes], { type });
  const bitmap = await createImageBitmap(copy).catch(() => {
    throw new Error("is damaged, or too large for this browser");
  });
  return { file: copy, bitmap };
}

/**
 * @param {Page} page
 * @param {SiteMap} map
 * @param {Draft} draft
 * @param {Sketch} sketch
 */
export function pictureGroup(page, map, draft, sketch) {
  const file = h("input", {
    id: "picture-file",
    class: "unseen",
    type: "file",
    accept: "image/png,image/jpeg",
  });
  const [action, size] = [h("span"), h("p", { id: "picture-size", class: "note" })];
  const error = h("p", { id: "picture-error", class: "error", role: "alert" });

  /** @param {File} chosen */
  async function take(chosen) {
    const { floor } = page;
    const decoded = await decode(chosen);
    // A replacement keeps its place, and a first picture goes under what is already drawn.
    const drawn = boundsOf(sketch.shapes().flatMap(({ parts }) => parts.flat(2)));
    const [west, south, east] = sketch.picture()?.bounds ?? drawn ?? [0, 0, 0];
    const width = east - west || ASSUMED_WIDTH;
    const height = (width * decoded.bitmap.height) / decoded.bitmap.width;
    const revision = String(Date.now());
    map.pictures.unsaved.set(revision, decoded);
    draft.apply(
      withPicture(draft.site, floor, {
        bounds: [west, south, west + width, south + height],
        revision,
      }),
    );
    sketch.use("scale");
    map.fit();
  }

  file.onchange = async () => {
    const chosen = file.files?.[0];
    error.textContent = "";
    if (chosen)
      await take(chosen).catch(
        (cause) => (error.textContent = `${chosen.name} ${causeOf(cause)}.`),
      );
    file.value = "";
  };

  const floor = numberField(
    "Floor",
    () => page.floor,
    (to = 0) => page.choose({ floor: to }),
    { step: 1, min: -1000, max: 1000 },
  );
  const tools = [
    ["scale", "Set scale"],
    ["align", "Move"],
  ].map(([tool, words]) =>
    h("button", { "data-tool": tool, onclick: () => sketch.use(tool) }, words),
  );
  const remove = () => {
    draft.apply(withPicture(draft.site, page.floor, undefined));
    sketch.use("select");
  };
  const placed = h(
    "div",
    { class: "buttons" },
    ...tools,
    h("button", { onclick: remove }, "Remove"),
  );
  const choose = h("label", { class: "button" }, file, action);

  return {
    element: h(
      "div",
      { class: "group" },
      h("h3", {}, "Floor and picture"),
      h("div", { class: "fields" }, floor.element, choose),
      error,
      placed,
      size,
    ),
    update() {
      const picture = sketch.picture();
      floor.update();
      placed.hidden = !picture;
      for (const button of tools)
        setAttribute(button, "aria-pressed", button.dataset.tool === sketch.tool);
      setText(action, picture ? "Replace picture…" : "Add picture…");
      const [west, south, east, north] = picture?.bounds ?? [0, 0, 0, 0];
      const spans = `The picture spans ${(east - west).toFixed(1)} × ${(north - south).toFixed(1)} m.`;
      setText(size, picture ? spans : "A PNG or JPEG of the plan, to draw over.");
    },
  };
}
