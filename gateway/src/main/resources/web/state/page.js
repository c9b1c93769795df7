import { isLocated } from "../server/contract.js";
import { Live } from "./live.js";
import { listedIn } from "./people.js";
import { planOf } from "./site.js";
/** @import { Scene } from "./live.js" */
/** @import { Site } from "./site.js" */

/** @typedef {"live" | "history" | "setup"} Mode */

/** @type {Site} The plan does not apply in a relative frame. */
const NOWHERE = {};

/** What the panels share: the server's state, and what the user has chosen to look at. */
export class Page extends EventTarget {
  live = new Live();
  /** @type {Mode} */
  mode = "live";
  floor = 0;
  /** @type {string | undefined} The relative frame in view, in place of a floor. */
  frame;
  /** @type {string | undefined} */
  selected;
  /** Whether the map keeps the selected node in view. */
  following = false;
  /** @type {Site} The site in force. */
  site = {};
  /** @type {string | undefined} */
  siteTag;
  /** @type {string | undefined} Why the site in force could not be fetched. */
  siteError;
  /** @type {Site | undefined} What the map shows in set-up. */
  draft;
  /** Whether set-up holds changes that are not saved. */
  unsaved = false;
  /** @type {Scene | undefined} What the map shows in history. */
  past;
  /** @type {Scene | undefined} */
  #present;
  #due = false;

  /** Redraws the panels and the map, once for all changes of this turn. */
  changed() {
    this.#present = undefined;
    if (this.#due) return;
    this.#due = true;
    queueMicrotask(() => {
      this.#due = false;
      this.#settleFrame();
      this.dispatchEvent(new Event("changed"));
    });
  }

  /** Redraws the map alone. The panels catch up at their own pace. */
  moved() {
    this.#present = undefined;
    this.dispatchEvent(new Event("moved"));
  }

  scene() {
    return (this.mode === "history" && this.past) || (this.#present ??= this.live.scene());
  }

  plan() {
    return planOf((this.mode === "setup" && this.draft) || this.site);
  }

  /** What is drawn under the nodes. */
  backdrop() {
    return this.frame === undefined ? this.plan() : planOf(NOWHERE);
  }

  /** The relative frames that hold a node. */
  frames() {
    if (this.mode === "setup") return [];
    return [
      ...new Set([...this.scene().nodes.values()].flatMap(({ frame }) => frame ?? [])),
    ].sort();
  }

  /** Leaves a frame that is no more, and goes to one if there is nothing else to see. */
  #settleFrame() {
    const frames = this.frames();
    if (this.frame !== undefined && frames.includes(this.frame)) return;
    const { shapes, pictures } = this.plan();
    const empty = () =>
      ![...this.scene().nodes.values()].some((node) => isLocated(node) && !node.frame);
    this.frame =
      frames.length > 0 && shapes.length + pictures.length === 0 && empty() ? frames[0] : undefined;
  }

  /** The floors that have a plan or a node, and the one in view, ascending. */
  floors() {
    const { shapes, pictures } = this.plan();
    const floors = new Set([this.floor, ...pictures.map(({ floor }) => floor)]);
    for (const shape of shapes) shape.floors.forEach((floor) => floors.add(floor));
    for (const node of this.scene().nodes.values())
      if (isLocated(node) && !node.frame) floors.add(node.floor);
    return [...floors].sort((a, b) => a - b);
  }

  /** @param {string} id */
  nameOf(id) {
    return (this.live.nodes.get(id) ?? listedIn(this.site).get(id))?.name ?? id;
  }

  /** @param {Partial<Pick<Page, "mode" | "floor" | "frame" | "selected" | "following">>} choices */
  choose(choices) {
    Object.assign(this, "floor" in choices ? { frame: undefined } : {}, choices);
    this.changed();
  }

  /**
   * @param {Site} site
   * @param {string} tag
   */
  setSite(site, tag) {
    const floors = planOf(site).shapes.flatMap((shape) => shape.floors);
    const first = this.siteTag === undefined;
    if (first && floors.length > 0 && !floors.includes(this.floor)) this.floor = floors[0];
    this.site = site;
    this.siteTag = tag;
    this.siteError = undefined;
    this.changed();
  }
}
