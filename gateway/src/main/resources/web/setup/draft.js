import * as api from "../server/api.js";
import { planOf } from "../state/site.js";
import { merged } from "./merge.js";
/** @import { Pictures } from "../map/pictures.js" */
/** @import { Page } from "../state/page.js" */
/** @import { Site } from "../state/site.js" */
/** @import { Conflict, Side } from "./merge.js" */

const MOST_UNDO = 200;

/** An attempt to save is repeated if someone else saves in the same moment. */
const MOST_ATTEMPTS = 3;

/** The site as it is being edited, with undo. Nothing reaches the server until it is saved. */
export class Draft {
  /** @type {number | undefined} The index of the selected feature. */
  selected;
  /** @type {Site} */
  site = {};
  /** @type {Site} What the draft was made from. */
  #base = this.site;
  /** @type {string | undefined} */
  #tag;
  /** @type {Site[]} */
  #undo = [];
  /** @type {Site[]} */
  #redo = [];
  #page;
  #pictures;

  /**
   * @param {Page} page
   * @param {Pictures} pictures
   */
  constructor(page, pictures) {
    this.#page = page;
    this.#pictures = pictures;
  }

  get dirty() {
    return this.site !== this.#base;
  }

  get canUndo() {
    return this.#undo.length > 0;
  }

  get canRedo() {
    return this.#redo.length > 0;
  }

  /** Takes up what someone else has saved, unless there is work here to lose. */
  keepUp() {
    if (!this.dirty && this.#tag !== this.#page.siteTag) this.discard();
  }

  /** Starts again from the site in force. */
  discard() {
    this.selected = undefined;
    this.#startFrom(this.#page.site, this.#page.siteTag);
  }

  /**
   * @param {Site} site
   * @param {string | undefined} tag
   */
  #rebase(site, tag) {
    this.#base = site;
    this.#tag = tag;
    this.#undo = [];
    this.#redo = [];
  }

  /**
   * @param {Site} site
   * @param {string | undefined} tag
   */
  #startFrom(site, tag) {
    this.#rebase(site, tag);
    this.#pictures.unsaved.clear();
    this.preview(site);
  }

  /** @param {number | undefined} index */
  select(index) {
    this.selected = index;
    this.#page.changed();
  }

  /**
   * Shows a site without making it a step to undo, as during a drag.
   * @param {Site} site
   */
  preview(site) {
    this.#page.draft = this.site = site;
    this.#page.changed();
  }

  /**
   * @param {Site} site
   * @param {Site} before what undo returns to
   */
  apply(site, before = this.site) {
    this.#undo = [...this.#undo.slice(1 - MOST_UNDO), before];
    this.#redo = [];
    this.preview(site);
  }

  undo() {
    this.#step(this.#undo, this.#redo);
  }

  redo() {
    this.#step(this.#redo, this.#undo);
  }

  /**
   * @param {Site[]} from
   * @param {Site[]} to
   */
  #step(from, to) {
    const site = from.pop();
    if (!site) return;
    // With a feature more or fewer, the index would name another.
    if (planOf(site).shapes.length !== planOf(this.site).shapes.length) this.selected = undefined;
    to.push(this.site);
    this.preview(site);
  }

  /**
   * Merges what others have saved meanwhile, and saves all or nothing.
   * @param {{winner: Side, conflicts: Conflict[]}} [choice] holds only for the conflicts that it names
   * @returns {Promise<Conflict[]>} if there are any, nothing is saved
   */
  async save(choice) {
    for (let attempt = 1; ; attempt++) {
      const theirs = await api.site();
      if (theirs.tag !== this.#tag) {
        const { site, conflicts } = merged(
          this.#base,
          this.site,
          theirs.site,
          choice?.winner ?? "mine",
        );
        const decided = JSON.stringify(conflicts) === JSON.stringify(choice?.conflicts);
        if (conflicts.length > 0 && !decided) return conflicts;
        // A step back to before the merge would take their work out again.
        this.#rebase(theirs.site, theirs.tag);
        this.selected = undefined;
        this.apply(site, theirs.site);
      }
      try {
        const { site, tag } = await api.saveSite(this.site, this.#uploads(), theirs.tag);
        this.#page.setSite(site, tag);
        this.#startFrom(site, tag);
        return [];
      } catch (error) {
        if (!api.refusedWith(error, 412) || attempt === MOST_ATTEMPTS) throw error;
      }
    }
  }

  #uploads() {
    return planOf(this.site).pictures.flatMap(({ floor, revision }) => {
      const chosen = this.#pictures.unsaved.get(revision ?? "");
      return chosen ? [{ floor, file: chosen.file }] : [];
    });
  }
}
