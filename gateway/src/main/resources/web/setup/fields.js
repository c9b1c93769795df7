// Labelled inputs that show a value of the draft, and hand a change back once it is complete.
import { h } from "../dom.js";

/** @typedef {{element: HTMLElement, update: () => void}} Field */

/** In metres above the floor, as the server allows a node: from a pit to the top of a crane. */
export const HEIGHTS = { min: -20, max: 500 };

/**
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} input
 * @param {() => unknown} read
 * @param {(text: string) => void} write
 * @returns {Field}
 */
function field(label, input, read, write) {
  /** @type {string | undefined} */
  let shown;
  input.name = label;
  input.onchange = () => {
    if (!input.reportValidity()) return;
    write(input.value.trim());
    shown = undefined;
  };
  return {
    element: h("label", { class: "field" }, label, input),
    update() {
      // Only a change of the draft replaces what is being typed.
      const value = String(read() ?? "");
      if (value !== shown) input.value = shown = value;
    },
  };
}

/**
 * @param {string} label
 * @param {() => unknown} read
 * @param {(text: string | undefined) => void} write
 * @param {import("../dom.js").Attributes} attributes
 */
export function textField(label, read, write, attributes = {}) {
  const input = h("input", { maxlength: 128, autocomplete: "off", ...attributes });
  return field(label, input, read, (text) => write(text || undefined));
}

/**
 * @param {string} label
 * @param {() => unknown} read
 * @param {(value: number | undefined) => void} write
 * @param {import("../dom.js").Attributes} attributes
 */
export function numberField(label, read, write, attributes = {}) {
  const input = h("input", { type: "number", step: "any", ...attributes });
  return field(label, input, read, (text) => write(text === "" ? undefined : Number(text)));
}

/**
 * @param {string} label
 * @param {Record<string, string>} options each value with its words
 * @param {() => unknown} read
 * @param {(value: string | undefined) => void} write
 */
export function choiceField(label, options, read, write) {
  const choices = Object.entries(options).map(([value, words]) => h("option", { value }, words));
  return field(label, h("select", {}, ...choices), read, (value) => write(value || undefined));
}

/**
 * Fields that are made anew whenever their subject changes.
 * @returns {{element: HTMLElement, update: (subject: string, create: () => Field[]) => void}}
 */
export function fieldSet() {
  const element = h("div", { class: "fields" });
  /** @type {{subject: string, fields: Field[]} | undefined} */
  let current;
  return {
    element,
    update(subject, create) {
      if (current?.subject !== subject) {
        // Leaving a field hands in what was typed, while it still has its own subject.
        const focused = document.activeElement;
        if (focused instanceof HTMLElement && element.contains(focused)) focused.blur();
        current = { subject, fields: create() };
        element.replaceChildren(...current.fields.map((each) => each.element));
      }
      current.fields.forEach((each) => each.update());
    },
  };
}
