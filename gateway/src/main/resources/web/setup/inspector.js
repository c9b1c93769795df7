// The selected shape: its name, its properties and its place.
import { byId, h, keyedList, setText } from "../dom.js";
import { MOST_BAYS, featuresOf, member, planOf, propertiesOf, textOf } from "../state/site.js";
import { capitalised } from "../wording.js";
import { heightOf, moved, withHeight, withProperty } from "./edits.js";
import { choiceField, fieldSet, HEIGHTS, numberField, textField } from "./fields.js";
/** @import { Shape } from "../state/site.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Field } from "./fields.js" */
/** @import { Sketch } from "./sketch.js" */

/** In pixels, kept clear above the Save bar. */
const MARGIN = 8;

const ALERTS = { both: "Entry and exit", enter: "Entry", exit: "Exit", none: "Nothing" };

/**
 * @param {Draft} draft
 * @param {Shape} first the shape as it was when selected
 * @returns {Field[]}
 */
function fieldsOf(draft, { index, kind, bounds }) {
  const shape = () => planOf(draft.site).shapes.find((each) => each.index === index);
  const feature = () => featuresOf(draft.site)[index];
  const read = (/** @type {string} */ name) => () => textOf(propertiesOf(feature()), name);
  const write = (/** @type {string} */ name) => (/** @type {unknown} */ value) =>
    draft.apply(withProperty(draft.site, index, name, value));
  /** @type {(label: string, name: string, min: number, max: number) => Field} */
  const number = (label, name, min, max) =>
    numberField(label, read(name), write(name), { min, max });
  /** @type {(label: string, axis: number) => Field} */
  const position = (label, axis) => {
    const at = () => shape()?.bounds?.[axis] ?? 0;
    const moveTo = (to = at()) =>
      draft.apply(moved(draft.site, index, axis ? [0, to - at()] : [to - at(), 0]));
    return numberField(label, at, moveTo, { required: true });
  };
  const name = () =>
    textField(kind === "anchor" ? "Radio's id" : "Name", () => shape()?.id, write("id"), {
      required: true,
    });
  /** @type {Record<string, (() => Field[]) | undefined>} */
  const particular = {
    anchor: () => [
      name(),
      numberField(
        "Height, m",
        () => heightOf(feature()),
        (height) => draft.apply(withHeight(draft.site, index, height)),
        HEIGHTS,
      ),
    ],
    room: () => [name()],
    rack: () => [
      name(),
      numberField("Bays", read("bays"), write("bays"), { min: 1, max: MOST_BAYS, step: 1 }),
      textField(
        "Shelves at, m",
        () => [member(propertiesOf(feature()), "levels") ?? []].flat().join(", "),
        (text) => write("levels")(text?.split(/, +| +/).map(Number)),
        {
          pattern: "\\d+(\\.\\d+)?(,? +\\d+(\\.\\d+)?)*",
          title: "Heights with spaces between them, such as 0, 1.8, 3.6",
        },
      ),
    ],
    zone: () => [
      name(),
      choiceField(
        "Alert on",
        ALERTS,
        () => read("alert")().toLowerCase() || "both",
        write("alert"),
      ),
      textField(
        "For kinds or teams",
        () => [member(propertiesOf(feature()), "for") ?? []].flat().join(", "),
        (text) =>
          write("for")(
            text
              ?.split(",")
              .map((each) => each.trim())
              .filter(Boolean),
          ),
        { placeholder: "Everyone" },
      ),
      number("Alert after so long inside, s", "dwell", 1, 31_000_000),
      choiceField(
        "Not moving inside",
        { "": "Raises an alert", true: "Is excused" },
        () => (read("standby")().toLowerCase() === "true" ? "true" : ""),
        (value) => write("standby")(value && true),
      ),
    ],
    wall: () => [
      textField("Material", read("material"), write("material")),
      number("Loss, dB", "loss", 0, 200),
    ],
    floor: () => [number("Elevation, m", "elevation", -10_000, 10_000)],
    stairs: () => [
      textField(
        "Joins floors",
        () => shape()?.floors.join(", "),
        (text) => write("floors")(text?.match(/-?\d+/g)?.map(Number)),
        {
          pattern: "-?\\d+([, ]+-?\\d+)*",
          title: "Whole numbers, such as 0, 1",
        },
      ),
    ],
  };
  const [x, y] = kind === "anchor" ? ["x, m", "y, m"] : ["West edge, m", "South edge, m"];
  return [
    ...(particular[kind]?.() ?? []),
    ...(bounds ? [position(x, 0), position(y, 1)] : []),
    ...(kind === "anchor" ? [number("Power at 1 m, dBm", "power", -200, 200)] : []),
  ];
}

/**
 * Scrolls the panel alone: on a phone, scrolling the page would take the map from under a finger.
 * @param {Element} element
 */
function reveal(element) {
  const panel = byId("setup-form");
  const [inner, outer] = [element, panel].map((each) => each.getBoundingClientRect());
  panel.scrollBy(
    0,
    Math.min(inner.top - outer.top, Math.max(0, inner.bottom - outer.bottom + MARGIN)),
  );
}

/**
 * @param {Draft} draft
 * @param {Sketch} sketch
 */
export function inspector(draft, sketch) {
  const list = h("select", { id: "shapes", "aria-label": "Selected shape" });
  list.onchange = () => {
    sketch.use("select");
    draft.select(list.value === "" ? undefined : Number(list.value));
  };
  /** @type {(options: {value: string, words: string}[]) => void} */
  const showOptions = keyedList(
    list,
    ({ value }) => value,
    ({ value }) => {
      const element = h("option", { value });
      return { element, update: ({ words }) => setText(element, words) };
    },
  );
  const remove = h("button", { id: "delete", onclick: () => sketch.remove() }, "Delete");
  const fields = fieldSet();
  let shown = "";
  return {
    element: h(
      "div",
      { class: "group" },
      h("h3", {}, "Selected"),
      h("div", { class: "buttons" }, list, remove),
      fields.element,
    ),
    update() {
      const options = sketch.shapes().map(({ index, kind, id }) => ({
        value: String(index),
        words: id ? `${capitalised(kind)}: ${id}` : `${capitalised(kind)} #${index + 1}`,
      }));
      showOptions([{ value: "", words: "Nothing" }, ...options.reverse()]);
      const shape = sketch.selection();
      const value = String(shape?.index ?? "");
      if (list.value !== value) list.value = value;
      remove.disabled = !shape;
      fields.update(`${shape?.kind} ${value}`, () => (shape ? fieldsOf(draft, shape) : []));
      // A new anchor needs its id next, which a short panel would leave out of view.
      if (shape && value !== shown) reveal(fields.element);
      shown = value;
    },
  };
}
