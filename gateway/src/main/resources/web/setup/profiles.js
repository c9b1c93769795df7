// Names, teams and kinds for the radios' ids.
import { h, keyedList } from "../dom.js";
import { textOf } from "../state/site.js";
import { profilesOf, withProfile } from "./edits.js";
import { choiceField, fieldSet, HEIGHTS, numberField, textField } from "./fields.js";
/** @import { Page } from "../state/page.js" */
/** @import { Draft } from "./draft.js" */

const KINDS = {
  "": "Not set",
  person: "Person",
  robot: "Robot",
  vehicle: "Vehicle",
  asset: "Asset",
};

/**
 * @param {Page} page
 * @param {Draft} draft
 */
export function profileGroup(page, draft) {
  const input = h("input", {
    id: "profile-id",
    list: "node-ids",
    maxlength: 128,
    autocomplete: "off",
    oninput: () => page.changed(),
  });
  const known = h("datalist", { id: "node-ids" });
  /** @type {(ids: string[]) => void} */
  const showIds = keyedList(
    known,
    (id) => id,
    (value) => ({ element: h("option", { value }), update() {} }),
  );
  const fields = fieldSet();

  /** @param {string} id */
  function fieldsOf(id) {
    const read = (/** @type {string} */ name) => () => textOf(profilesOf(draft.site).get(id), name);
    const write = (/** @type {string} */ name) => (/** @type {unknown} */ value) =>
      draft.apply(withProfile(draft.site, id, name, value));
    return [
      textField("Node's name", read("name"), write("name")),
      textField("Team", read("team"), write("team")),
      choiceField("Kind", KINDS, () => read("kind")().toLowerCase(), write("kind")),
      numberField("Antenna height, m", read("height"), write("height"), HEIGHTS),
    ];
  }

  return {
    element: h(
      "div",
      { class: "group" },
      h("h3", {}, "People and equipment"),
      h("label", { class: "field" }, "Node's id, or * for all others", input),
      known,
      fields.element,
    ),
    update() {
      const id = input.value.trim();
      showIds([...profilesOf(draft.site).keys(), ...page.live.nodes.keys()]);
      fields.update(id, () => (id ? fieldsOf(id) : []));
    },
  };
}
