import { byId, setText } from "../dom.js";
import { isLocated, onOneLevel } from "../server/contract.js";
import { boundsOf, ellipseOf } from "../state/geometry.js";
import { pictureOn, shapesOn } from "../state/site.js";
import { Canvas } from "./canvas.js";
import { Pictures } from "./pictures.js";
import { Viewport } from "./viewport.js";
/** @import { Bounds, Point } from "../state/geometry.js" */
/** @import { Page } from "../state/page.js" */

/** In metres: the least that a view spans, so that a lone node has some ground around it. */
const LEAST_SPAN = 12;

/** The same where there are roads and no plan: a few streets. */
const LEAST_TOWN_SPAN = 600;

/** The view narrows once all that it shows has become this many times smaller. */
const LEAP = 3;

/** In pixels to the metre: close enough to tell one room from the next. */
const CLOSE_SCALE = 18;

/** The map panel: what it is centred on, and what a tap on it selects. */
export class SiteMap {
  element = byId("map");
  viewport = new Viewport(this.element);
  /** @type {unknown[]} What the view was last fitted to. */
  #fitted = [];
  /** In metres, of what it then held. */
  #span = 0;
  #page;

  /** @param {Page} page */
  constructor(page) {
    this.#page = page;
    this.pictures = new Pictures(() => page.changed());
    this.canvas = new Canvas(page, this.viewport, this.pictures);
    this.element.append(this.canvas.element);
    const { leaflet } = this.viewport;
    leaflet.on("move zoom", () => this.canvas.redraw());
    leaflet.on("dragstart", () => page.choose({ following: false }));
    leaflet.on("click", ({ containerPoint }) => {
      if (page.mode === "setup") return;
      page.choose({ selected: this.canvas.nodeAt(containerPoint), following: false });
    });
    leaflet.on("mousemove", ({ containerPoint }) => {
      const [x, y] = this.viewport.lens().toSite(containerPoint.x, containerPoint.y);
      setText(byId("cursor"), `x ${x.toFixed(1)}  y ${y.toFixed(1)} m`);
    });
    leaflet.on("mouseout", () => setText(byId("cursor"), ""));
    page.addEventListener("moved", () => this.canvas.redraw());
    new ResizeObserver(() => {
      this.viewport.resized();
      if (!this.viewport.steered) this.#fitAll();
      this.canvas.paint(performance.now());
    }).observe(this.element);
  }

  render() {
    const page = this.#page;
    const { origin } = page.backdrop();
    const tiles = page.live.status?.tiles;
    this.viewport.setTiles(tiles?.url, origin);
    const roadsCredit = this.canvas.roads.bounds && "Roads © OpenStreetMap contributors";
    const credits = [origin && tiles?.attribution, roadsCredit];
    setText(byId("attribution"), credits.filter(Boolean).join(" · "));
    byId("thinned").hidden = !this.canvas.thinned || page.mode === "setup";
    const followed = page.following && page.scene().nodes.get(page.selected ?? "");
    if (followed && isLocated(followed)) this.#keepInView(followed);
    else if (!this.viewport.steered && page.mode !== "setup") this.#keepFitted();
    this.canvas.covered = ["map-buttons", "floors", "layers", "map-footer", "stamp"]
      .map(byId)
      .map((control) => ({
        left: control.offsetLeft,
        top: control.offsetTop,
        width: control.offsetWidth,
        height: control.offsetHeight,
      }));
    this.canvas.redraw();
  }

  /** Shows the whole floor, and goes on doing so until the user moves the view. */
  fit() {
    this.#page.choose({ following: false });
    this.#fitAll();
  }

  /**
   * Selects a node, and moves the view only if the node is out of it.
   * @param {string} id
   */
  select(id) {
    this.#page.choose({ selected: id, following: false });
    const node = this.#page.scene().nodes.get(id);
    if (node && isLocated(node)) this.#keepInView(node);
  }

  /**
   * Goes to a node as it is now, and stays with it.
   * @param {{node: string, x?: number, y?: number, floor?: number, frame?: string}} event whose position serves
   *     if the node has none
   */
  locate(event) {
    this.#page.choose({ mode: "live", selected: event.node, following: true });
    const node = this.#page.live.nodes.get(event.node);
    const located = node && isLocated(node) ? node : undefined;
    const { x, y, floor = 0, frame } = located ?? event;
    if (x === undefined || y === undefined) return;
    const lens = this.viewport.lens();
    const span = located ? 2.5 * ellipseOf(located).major : 0;
    const showsEllipse = Math.min(lens.width, lens.height) / span;
    this.#page.choose({ floor, frame });
    this.viewport.centre([x, y], Math.min(Math.max(lens.scale, CLOSE_SCALE), showsEllipse));
  }

  /** @param {{x: number, y: number, floor: number, frame?: string}} place */
  #keepInView({ x, y, floor, frame }) {
    if (!onOneLevel({ floor, frame }, this.#page)) this.#page.choose({ floor, frame });
    if (!this.viewport.shows([x, y])) this.viewport.centre([x, y], this.viewport.lens().scale);
  }

  /** A view that moved with every step would be hard to read, so it narrows only by a leap. */
  #keepFitted() {
    const subject = [
      this.#page.plan(),
      this.#page.floor,
      this.#page.frame,
      String(this.canvas.roads.bounds),
    ];
    const changed = subject.some((each, i) => each !== this.#fitted[i]);
    this.#fitted = subject;
    const bounds = boundsOf(this.#positions());
    const strayed = bounds && !corners(bounds).every((corner) => this.viewport.shows(corner, 0));
    const gathered = bounds && LEAP * spanOf(this.#everything()) < this.#span;
    if (changed || strayed || gathered) this.#fitAll();
  }

  /** @returns {Point[]} */
  #positions() {
    if (this.#page.mode === "setup") return [];
    return [...this.#page.scene().nodes.values()]
      .filter(isLocated)
      .filter((node) => onOneLevel(node, this.#page))
      .map(({ x, y }) => [x, y]);
  }

  #fitAll() {
    const bounds = this.#everything();
    this.#span = spanOf(bounds);
    this.viewport.fit(bounds);
  }

  /** @returns {Bounds} */
  #everything() {
    const { floor } = this.#page;
    const plan = this.#page.backdrop();
    const drawn = [...shapesOn(plan, floor), pictureOn(plan, floor)];
    const points = drawn.flatMap((each) => (each?.bounds ? corners(each.bounds) : []));
    const town = this.#page.frame ? undefined : this.canvas.roads.bounds;
    const [west, south, east, north] = boundsOf([...points, ...this.#positions()]) ??
      town ?? [0, 0, 40, 25];
    const least = town && points.length === 0 ? LEAST_TOWN_SPAN : LEAST_SPAN;
    const wider = Math.max(0, least - (east - west)) / 2;
    const taller = Math.max(0, least - (north - south)) / 2;
    return [west - wider, south - taller, east + wider, north + taller];
  }
}

/** @type {(bounds: Bounds) => number} */
const spanOf = ([west, south, east, north]) => Math.max(east - west, north - south);

/** @type {(bounds: Bounds) => Point[]} */
const corners = ([west, south, east, north]) => [
  [west, south],
  [east, north],
];
