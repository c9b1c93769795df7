// Undo, discard and save, with the server's answer.
import { byId, h, keyedList, setText } from "../dom.js";
import { iconButton } from "../icons.js";
import { refusedWith } from "../server/api.js";
import { planOf } from "../state/site.js";
import { causeOf } from "../wording.js";
/** @import { Page } from "../state/page.js" */
/** @import { Site } from "../state/site.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Conflict, Side } from "./merge.js" */
/** @import { Sketch } from "./sketch.js" */

/** A field whose text was refused, and so is not in the draft. */
function invalidField() {
  const field = byId("setup-form").querySelector("input:invalid:not(form *)");
  return field instanceof HTMLInputElement ? field : undefined;
}

export class Saving {
  /** Editing waits meanwhile, since a change now would be taken for saved. */
  busy = false;
  /** @type {{site: Site, text: string, failed: boolean, conflicts?: Conflict[]} | undefined} */
  #outcome;
  /** @type {Site | undefined} The draft whose discarding has been asked for once. */
  #doomed;
  #message = h("p", { id: "save-message", role: "status" });
  #save = h("button", { id: "save", class: "primary", onclick: () => this.#submit() }, "Save");
  #conflicts = h("ul", { id: "conflicts" });
  /** @type {(conflicts: Conflict[]) => void} */
  #showConflicts = keyedList(
    this.#conflicts,
    (conflict) => JSON.stringify(conflict),
    ({ what, mine, theirs }) => ({
      element: h(
        "li",
        {},
        h("b", {}, what),
        h("p", {}, `Mine: ${mine}`),
        h("p", {}, `Theirs: ${theirs}`),
      ),
      update() {},
    }),
  );
  #choices = h(
    "div",
    { class: "buttons" },
    h("button", { id: "keep-mine", onclick: () => this.#submit("mine") }, "Keep mine"),
    h("button", { id: "keep-theirs", onclick: () => this.#submit("theirs") }, "Keep theirs"),
  );
  #discard = h("button", { id: "discard", onclick: () => this.#giveUp() });
  #undo = iconButton("undo", "Undo", () => this.#sketch.undo());
  #redo = iconButton("redo", "Redo", () => this.#draft.redo());
  #page;
  #draft;
  #sketch;

  /**
   * @param {Page} page
   * @param {Draft} draft
   * @param {Sketch} sketch
   */
  constructor(page, draft, sketch) {
    this.#page = page;
    this.#draft = draft;
    this.#sketch = sketch;
    const buttons = [
      this.#undo,
      this.#redo,
      h("span", { class: "spring" }),
      this.#discard,
      this.#save,
    ];
    byId("setup-footer").append(
      this.#message,
      this.#conflicts,
      this.#choices,
      h("div", { class: "buttons" }, ...buttons),
    );
    byId("setup-form").addEventListener("change", () => page.changed());
    addEventListener(
      "beforeunload",
      (event) => (draft.dirty || sketch.canFinish) && event.preventDefault(),
    );
  }

  /** Asks twice, in place: a dialog of the browser's would hold up every alert. */
  #giveUp() {
    this.#sketch.points = [];
    if (this.#doomed === this.#draft.site) this.#draft.discard();
    this.#doomed = this.#draft.dirty ? this.#draft.site : undefined;
    this.#sketch.use("select");
  }

  /** @param {Side} [winner] of the conflicts that are shown */
  async #submit(winner) {
    if (invalidField()?.reportValidity() === false) return;
    this.busy = true;
    this.#doomed = undefined;
    this.#sketch.use("select");
    try {
      const shown = this.#outcome?.conflicts ?? [];
      const conflicts = await this.#draft.save(winner && { winner, conflicts: shown });
      const failed = conflicts.length > 0;
      const text = failed
        ? "Not saved: someone else has changed the same things. All other changes of both will be kept."
        : "Saved, and in force.";
      this.#outcome = { site: this.#draft.site, text, failed, conflicts };
    } catch (error) {
      const text = refusedWith(error, 0)
        ? "Perhaps not saved: the server does not answer. Save again."
        : `Not saved: ${this.#blame(causeOf(error))}`;
      this.#outcome = { site: this.#draft.site, text, failed: true };
    }
    this.busy = false;
    this.#page.changed();
  }

  /**
   * Selects the feature that a refusal names, and drops the line number, which means nothing here.
   * @param {string} cause
   */
  #blame(cause) {
    const named = /feature (\d+)/.exec(cause);
    const shape =
      named && planOf(this.#draft.site).shapes.find(({ index }) => index + 1 === Number(named[1]));
    if (!named || !shape) return cause;
    this.#page.choose({ floor: shape.floors[0] });
    this.#draft.select(shape.index);
    return cause.slice(named.index);
  }

  update() {
    const { site, dirty, canUndo, canRedo } = this.#draft;
    const field = invalidField();
    const refusal = field && {
      text: `Not saved: ${field.name}. ${field.validationMessage}`,
      failed: true,
      conflicts: [],
    };
    const outcome = refusal ?? (this.#outcome?.site === site ? this.#outcome : undefined);
    setText(
      this.#message,
      this.busy ? "Saving…" : (outcome?.text ?? (dirty ? "Changes are not saved yet." : "")),
    );
    this.#message.className = outcome?.failed && !this.busy ? "error" : "note";
    this.#showConflicts(outcome?.conflicts ?? []);
    this.#conflicts.hidden = this.#choices.hidden = !outcome?.conflicts?.length;
    this.#save.disabled = this.#discard.disabled = !dirty && !this.#sketch.canFinish;
    this.#undo.disabled = !canUndo && this.#sketch.points.length === 0;
    this.#redo.disabled = !canRedo;
    setText(this.#discard, this.#doomed === site ? "Discard all?" : "Discard");
  }
}
