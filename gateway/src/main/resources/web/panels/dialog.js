// Dialogs that a panel builds for itself, and the fields in them.
import { h, setText } from "../dom.js";
import { iconButton } from "../icons.js";
import { capitalised, causeOf } from "../wording.js";

/**
 * @param {string} id
 * @param {string} title
 * @param {...Node} children
 */
export function dialog(id, title, ...children) {
  const heading = h("h2", { id: `${id}-title`, class: "spring" }, title);
  const element = h("dialog", { id, class: "sheet", "aria-labelledby": heading.id });
  const close = iconButton("close", "Close", () => element.close());
  element.append(h("header", {}, heading, close), ...children);
  return document.body.appendChild(element);
}

/** @type {(label: string, input: HTMLElement) => HTMLElement} */
export const labelled = (label, input) => h("label", { class: "field" }, label, input);

/**
 * A form that runs one action at a time, and shows why it failed.
 * @param {() => Promise<unknown>} action
 * @param {...Node} children
 */
export function actionForm(action, ...children) {
  const error = h("p", { class: "error", role: "alert" });
  const form = h("form", {}, ...children, error);
  form.onreset = () => setText(error, "");
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (form.ariaBusy === "true") return;
    form.ariaBusy = "true";
    setText(error, "");
    await action().catch((cause) => setText(error, `${capitalised(causeOf(cause))}.`));
    form.ariaBusy = "false";
  };
  return form;
}

/**
 * Replaces a list's choices, and keeps the chosen one if it is still there.
 * @param {HTMLSelectElement} select
 * @param {[value: string, words: string][]} choices
 */
export function setChoices(select, choices) {
  const shown = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(shown) === JSON.stringify(choices)) return;
  const { value } = select;
  select.replaceChildren(...choices.map(([each, words]) => h("option", { value: each }, words)));
  if (choices.some(([each]) => each === value)) select.value = value;
}
