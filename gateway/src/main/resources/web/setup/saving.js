// Undo, discard and save, with the server's answer.
import { byId, h, setText } from "../dom.js";
import { iconButton } from "../icons.js";
import { refusedWith } from "../server/api.js";
import { planOf } from "../state/site.js";
import { causeOf } from "../wording.js";
/** @import { Page } from "../state/page.js" */
/** @import { Site } from "../state/site.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Sketch } from "./sketch.js" */

export class Saving {
  /** Editing waits meanwhile, since a change now would be taken for saved. */
  busy = false;
  /** @type {{site: Site, text: string, failed: boolean, conflict: boolean} | undefined} */
  #outcome;
  /** @type {Site | undefined} The draft whose discarding has been asked for once. */
  #doomed;
  #message = h("p", { id: "save-message", role: "status" });
  #save = h("button", { id: "save", class: "primary", onclick: () => this.#submit(false) }, "Save");
  #overwrite = h(
    "button",
    { id: "overwrite", onclick: () => this.#submit(true) },
    "Overwrite theirs",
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
      this.#overwrite,
      h("div", { class: "buttons" }, ...buttons),
    );
    addEventListener("beforeunload", (event) => draft.dirty && event.preventDefault());
  }

  /** Asks twice, in place: a dialog of the browser's would hold up every alert. */
  #giveUp() {
    if (this.#doomed === this.#draft.site) this.#draft.discard();
    this.#doomed = this.#draft.dirty ? this.#draft.site : undefined;
    this.#sketch.use("select");
  }

  /** @param {boolean} overwrite */
  async #submit(overwrite) {
    this.#sketch.finish();
    const { site } = this.#draft;
    this.busy = true;
    this.#doomed = undefined;
    this.#sketch.use("select");
    try {
      await this.#draft.save(overwrite);
      this.#outcome = { site, text: "Saved, and in force.", failed: false, conflict: false };
    } catch (error) {
      const conflict = refusedWith(error, 412);
      const cause = conflict
        ? "someone else has saved the site since you began"
        : this.#blame(causeOf(error));
      this.#outcome = { site, text: `Not saved: ${cause}`, failed: true, conflict };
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
    const outcome = this.#outcome?.site === site ? this.#outcome : undefined;
    setText(
      this.#message,
      this.busy ? "Saving…" : (outcome?.text ?? (dirty ? "Changes are not saved yet." : "")),
    );
    this.#message.className = outcome?.failed && !this.busy ? "error" : "note";
    this.#overwrite.hidden = !outcome?.conflict;
    this.#save.disabled = this.#discard.disabled = !dirty && !this.#sketch.canFinish;
    this.#undo.disabled = !canUndo && this.#sketch.points.length === 0;
    this.#redo.disabled = !canRedo;
    setText(this.#discard, this.#doomed === site ? "Discard all?" : "Discard");
  }
}
