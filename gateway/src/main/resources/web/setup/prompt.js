// The strip under the map that says what the tool in hand expects next.
import { byId, h, setText } from "../dom.js";
import { AREAS } from "./sketch.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Sketch } from "./sketch.js" */

/** @param {Sketch} sketch */
function advice({ tool, points, boxing }) {
  /** @type {Record<string, string[] | undefined>} */
  const steps = {
    select: ["Tap a shape to select it, and again for the one beneath. Then drag it, or a corner."],
    anchor: ["Tap where the anchor is, then give it its radio's id."],
    wall: ["Tap where the wall starts.", "Tap each corner, and the last one twice."],
    door: ["Tap one side of the door, on its wall.", "Tap the other side."],
    scale: [
      "Tap one end of a length that you know on the picture.",
      "Tap the other end.",
      "How far apart are they really?",
    ],
    align: ["Tap a point on the picture.", "Tap where that point belongs."],
  };
  const area = boxing
    ? ["Tap one corner.", "Tap the opposite corner."]
    : ["Tap the first corner.", "Tap each corner, then the first again."];
  const texts = steps[tool] ?? area;
  return texts[Math.min(points.length, texts.length - 1)];
}

/**
 * @param {SiteMap} map
 * @param {Sketch} sketch
 */
export function promptStrip(map, sketch) {
  const text = h("p", { class: "spring", role: "status" });
  const number = { type: "number", step: "any", required: true };
  /** @type {(action: () => void, ...children: HTMLElement[]) => HTMLFormElement} */
  const form = (action, ...children) => {
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      action();
    };
    return h("form", { class: "buttons", onsubmit }, ...children);
  };

  const [x, y] = ["x", "y"].map((axis) =>
    h("input", {
      ...number,
      id: `point-${axis}`,
      placeholder: `${axis}, m`,
      "aria-label": `${axis} in metres`,
    }),
  );
  const typedPoint = form(
    () => sketch.place([x.valueAsNumber, y.valueAsNumber]),
    x,
    y,
    h("button", {}, "Add point"),
  );

  const length = h("input", {
    ...number,
    id: "real-length",
    min: 0.01,
    max: 100_000,
    placeholder: "metres",
    "aria-label": "Real length in metres",
  });
  const setScale = () => {
    sketch.scale(length.valueAsNumber);
    length.value = "";
    map.fit();
  };
  const realLength = form(setScale, length, h("button", { class: "primary" }, "Set scale"));

  const box = h("input", { id: "rectangles", type: "checkbox", checked: true });
  box.onchange = () => {
    sketch.rectangles = box.checked;
    sketch.use(sketch.tool);
  };
  const rectangle = h("label", { class: "check" }, box, "Rectangle");
  const finish = h("button", { class: "primary", onclick: () => sketch.finish() }, "Finish");
  const cancel = h("button", { onclick: () => sketch.cancel() });
  byId("prompt").append(
    text,
    h("div", { class: "buttons" }, rectangle, typedPoint, realLength, finish, cancel),
  );

  return () => {
    const { tool, points } = sketch;
    const measured = tool === "scale" && points.length === 2;
    const fresh = measured && realLength.hidden;
    setText(text, advice(sketch));
    rectangle.hidden = !AREAS.includes(tool);
    typedPoint.hidden = tool === "select" || tool === "scale";
    realLength.hidden = !measured;
    finish.hidden = !sketch.canFinish;
    cancel.hidden = tool === "select";
    setText(cancel, points.length > 0 ? "Cancel" : "Done");
    if (fresh) length.focus();
  };
}
