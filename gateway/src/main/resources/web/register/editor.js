// One entry of the register, in a form.
import { h, setText } from "../dom.js";
import { actionForm, dialog, labelled } from "../panels/dialog.js";
import * as work from "../server/work.js";
import { HEIGHTS } from "../setup/fields.js";
import { listedIn } from "../state/people.js";
import { capitalised } from "../wording.js";
/** @import { RegisterEntry } from "../server/work.js" */
/** @import { Page } from "../state/page.js" */

const KINDS = ["person", "vehicle", "robot", "asset", "unknown"];

/** Of the nodes that are heard and not listed, which are offered as ids. */
const MOST_OFFERED = 500;

/** @type {(id: string, more?: import("../dom.js").Attributes) => HTMLInputElement} */
const input = (id, more) =>
  h("input", { id: `entry-${id}`, maxlength: 500, autocomplete: "off", ...more });

/**
 * @param {Page} page
 * @returns {(entry?: RegisterEntry) => void} opens it; with no entry, for a new one
 */
export function entryEditor(page) {
  /** @type {RegisterEntry | undefined} */
  let entry;
  let deleting = false;
  const id = input("id", { required: true, maxlength: 128, list: "unlisted" });
  const unlisted = h("datalist", { id: "unlisted" });
  const [name, team] = [input("name"), input("team")];
  const kind = h(
    "select",
    { id: "entry-kind" },
    ...KINDS.map((value) => h("option", { value }, capitalised(value))),
  );
  const height = input("height", {
    type: "number",
    step: "any",
    placeholder: "Estimated",
    ...HEIGHTS,
  });
  const attributes = h("div", { id: "entry-attributes", class: "fields" });
  const addAttribute = (key = "", text = "") =>
    attributes.append(
      h("input", {
        value: key,
        maxlength: 128,
        placeholder: "Such as Order",
        "aria-label": "Attribute",
      }),
      h("input", { value: text, maxlength: 500, "aria-label": "Its text" }),
    );

  /** Only what the user changed is sent, so that another's edit of the rest stays. */
  function changes() {
    const typed = [...attributes.querySelectorAll("input")].map(({ value }) => value.trim());
    const pairs = new Map(
      typed.flatMap((key, i) => (i % 2 === 0 && key ? [[key, typed[i + 1]]] : [])),
    );
    const before = new Map(Object.entries(entry?.attributes ?? {}));
    /** @type {(was: unknown, is: unknown) => boolean} */
    const differs = (was, is) => String(was ?? "") !== String(is ?? "");
    const members = {
      name: name.value,
      team: team.value,
      kind: kind.value,
      height: height.value && height.valueAsNumber,
    };
    return {
      ...Object.fromEntries(
        Object.entries(members).filter(([key, value]) =>
          differs(Reflect.get(entry ?? {}, key), value),
        ),
      ),
      attributes: Object.fromEntries(
        [...before.keys(), ...pairs.keys()]
          .filter((key) => differs(before.get(key), pairs.get(key)))
          .map((key) => [key, pairs.get(key) ?? null]),
      ),
    };
  }

  async function submit() {
    const chosen = id.value.trim();
    if (!entry && listedIn(page.site).has(chosen))
      throw new Error("that id is on the register already");
    await (deleting ? work.deleteEntry(chosen) : work.changeEntry(chosen, changes()));
    element.close();
  }

  const save = h("button", { id: "entry-save" });
  const remove = h("button", { id: "entry-delete", type: "button" });
  const setDeleting = (/** @type {boolean} */ on) => {
    deleting = on;
    save.className = on ? "danger" : "primary";
    setText(save, on ? "Delete from the register" : "Save");
    setText(remove, on ? "Keep it" : "Delete");
  };
  remove.onclick = () => setDeleting(!deleting);
  const form = actionForm(
    submit,
    h(
      "div",
      { class: "fields" },
      labelled("Radio's id", id),
      labelled("Name", name),
      labelled("Team", team),
      labelled("Kind", kind),
      labelled("Antenna height, m", height),
    ),
    unlisted,
    h(
      "div",
      { class: "buttons" },
      h("h3", { class: "spring" }, "Attributes"),
      h("button", { type: "button", class: "quiet", onclick: () => addAttribute() }, "Another"),
    ),
    attributes,
    h("div", { class: "buttons" }, save, h("span", { class: "spring" }), remove),
  );
  const element = dialog("entry", "Entry of the register", form);

  return (chosen) => {
    entry = chosen;
    form.reset();
    id.value = entry?.id ?? "";
    id.readOnly = Boolean(entry);
    remove.hidden = !entry;
    name.value = entry?.name ?? "";
    team.value = entry?.team ?? "";
    kind.value = entry?.kind ?? "person";
    height.value = String(entry?.height ?? "");
    attributes.replaceChildren();
    Object.entries(entry?.attributes ?? {}).forEach(([key, text]) => addAttribute(key, text));
    addAttribute();
    const heard = [...page.live.nodes.keys()].filter((each) => !listedIn(page.site).has(each));
    unlisted.replaceChildren(
      ...heard.slice(0, MOST_OFFERED).map((value) => h("option", { value })),
    );
    setDeleting(false);
    element.showModal();
    (entry ? name : id).focus();
  };
}
