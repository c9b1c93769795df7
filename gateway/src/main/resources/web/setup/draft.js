import * as api from "../server/api.js";
import { pictureOn, planOf } from "../state/site.js";
import { withPicture } from "./edits.js";
/** @import { Pictures } from "../map/pictures.js" */
/** @import { Page } from "../state/page.js" */
/** @import { Site } from "../state/site.js" */

const MOST_UNDO = 200;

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
  #startFrom(site, tag) {
    this.#base = site;
    this.#tag = tag;
    this.#undo = [];
    this.#redo = [];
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
   * The site goes first, so that a refusal leaves the server's pictures as they were. It goes
   * again after any new picture, since its revision is what makes other pages fetch that.
   * @param {boolean} overwrite whatever someone else has saved meanwhile
   */
  async save(overwrite) {
    const { site } = this;
    const before = planOf(this.#base);
    const uploads = planOf(site).pictures.flatMap((picture) => {
      const chosen = this.#pictures.unsaved.get(picture.revision ?? "");
      return chosen ? [{ floor: picture.floor, file: chosen.file }] : [];
    });
    const interim = uploads.reduce(
      (each, { floor }) => withPicture(each, floor, pictureOn(before, floor)),
      site,
    );
    let tag = (this.#tag = await api.saveSite(interim, overwrite ? undefined : this.#tag));
    for (const { floor, file } of uploads) await api.savePicture(floor, file);
    if (uploads.length > 0) tag = await api.saveSite(site, tag);
    this.#page.setSite(site, tag);
    this.#startFrom(site, tag);
    // One that stays behind is never shown, and the floor's next picture replaces it.
    const dropped = before.pictures.filter(({ floor }) => !pictureOn(planOf(site), floor));
    await Promise.allSettled(dropped.map(({ floor }) => api.deletePicture(floor)));
  }
}
