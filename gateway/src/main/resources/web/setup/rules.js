// The site's rules: too close, too far from the team, and a reading past its limit.
import { h } from "../dom.js";
import { member, textOf } from "../state/site.js";
import { withMember } from "./edits.js";
import { fieldSet, numberField, textField } from "./fields.js";
/** @import { Members } from "../state/site.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Field } from "./fields.js" */

/** Each type's title, and the rule that it starts as. @type {Record<string, [string, Members] | undefined>} */
const TYPES = {
  proximity: ["Too close", { between: ["vehicle", "person"], within: 3 }],
  separation: ["Too far from the team", { team: "*", beyond: 15 }],
  threshold: ["A reading past its limit", { name: "air", below: 100 }],
};

const METRES = { required: true, min: 0.01, max: 100_000 };

/** @param {Draft} draft */
export function ruleGroup(draft) {
  const rules = () => /** @type {Members[]} */ (member(draft.site, "rules") ?? []);
  const typeOf = (/** @type {Members} */ rule) => textOf(rule, "type").toLowerCase();
  const save = (/** @type {Members[]} */ changed) =>
    draft.apply(withMember(draft.site, "rules", changed.length > 0 ? changed : undefined));

  /** @type {(rule: Members, index: number) => Field[]} */
  function fieldsOf(rule, index) {
    const read = (/** @type {string} */ name) => () => textOf(rules()[index], name);
    const write = (/** @type {string} */ name) => (/** @type {unknown} */ value) =>
      save(rules().with(index, withMember(rules()[index], name, value)));
    const between = () => [member(rules()[index], "between") ?? []].flat();
    /** @type {(label: string, i: number) => Field} */
    const side = (label, i) =>
      textField(
        label,
        () => between()[i],
        (word) => write("between")(Object.assign(between(), { [i]: word })),
        { required: true },
      );
    /** @type {Record<string, (() => Field[]) | undefined>} */
    const fields = {
      proximity: () => [
        side("This kind or team", 0),
        side("Near this one", 1),
        numberField("Within, m", read("within"), write("within"), METRES),
      ],
      separation: () => [
        textField("Team, or * for each", read("team"), write("team"), { required: true }),
        numberField("Beyond, m", read("beyond"), write("beyond"), METRES),
      ],
      threshold: () => [
        textField("Reading", read("name"), write("name"), { required: true }),
        numberField("Below", read("below"), write("below")),
        numberField("Above", read("above"), write("above")),
      ],
    };
    const remove = h(
      "button",
      { class: "quiet", onclick: () => save(rules().toSpliced(index, 1)) },
      "Remove",
    );
    const title = h("strong", { class: "spring" }, TYPES[typeOf(rule)]?.[0] ?? typeOf(rule));
    return [
      { element: h("div", { class: "buttons rule" }, title, remove), update() {} },
      ...(fields[typeOf(rule)]?.() ?? []),
    ];
  }

  const choices = Object.entries(TYPES).map(([value, type]) =>
    h("option", { value }, type?.[0] ?? ""),
  );
  const add = h(
    "select",
    { id: "add-rule", "aria-label": "Add a rule" },
    h("option", { value: "" }, "Add a rule…"),
    ...choices,
  );
  add.onchange = () => {
    save([...rules(), { type: add.value, ...TYPES[add.value]?.[1] }]);
    add.value = "";
  };
  const fields = fieldSet();
  return {
    element: h("div", { id: "rules", class: "group" }, h("h3", {}, "Rules"), fields.element, add),
    update: () => fields.update(String(rules().map(typeOf)), () => rules().flatMap(fieldsOf)),
  };
}
