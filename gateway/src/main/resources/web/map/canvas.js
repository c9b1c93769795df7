import { h } from "../dom.js";
import * as api from "../server/api.js";
import { polled } from "../server/poll.js";
import { pictureOn, shapesOn } from "../state/site.js";
import { paintBlocked } from "./blocked.js";
import { Glide } from "./glide.js";
import { paintHeat } from "./heat.js";
import { LabelSpace } from "./labels.js";
import { contextOf, Markers } from "./markers.js";
import { paintNames } from "./names.js";
import { readPalette } from "./palette.js";
import { paintGrid, paintPicture, paintScaleBar, paintShapes, scaleBarBox } from "./plan.js";
import { paintRoads, RoadCache } from "./roads.js";
import * as swarm from "./swarm.js";
/** @import { Page } from "../state/page.js" */
/** @import { Box } from "./labels.js" */
/** @import { Pictures } from "./pictures.js" */
/** @import { Brush } from "./plan.js" */
/** @import { Viewport } from "./viewport.js" */

/** In pixels from a marker's centre: a fingertip. */
const TAP_REACH = 22;

/** Beyond this a screen's density costs time and shows nothing more. */
const MAX_DENSITY = 2;

/** A server that learns changes its radio map every few minutes at most. */
const RADIO_PERIOD_MS = 60_000;

const STILL = matchMedia("(prefers-reduced-motion: reduce)");

/** The one canvas on which the plan and the swarm are drawn, and only when they have changed. */
export class Canvas {
  element = h("canvas");
  layers = {
    ellipses: true,
    trails: true,
    links: true,
    labels: true,
    anchors: true,
    truth: true,
    radio: false,
  };
  /** @type {((brush: Brush) => void) | undefined} Paints over everything else, in set-up. */
  overlay;
  /** @type {((brush: Brush) => void)[]} Each paints over the plan, and under the nodes. */
  underlays = [];

  /** @type {Box[]} What floats over the canvas, and would hide a label. */
  covered = [];
  palette = readPalette();
  roads = new RoadCache(() => this.#page.changed());
  #markers = new Markers(this.palette, 1);
  #density = 1;
  /** The plan, kept for as long as the things in `#planShows` stay the same. */
  #plan = h("canvas");
  /** @type {unknown[]} */
  #planShows = [];
  /** @type {swarm.Spot[]} */
  #visible = [];
  #glide = new Glide();
  #space = new LabelSpace();
  #requested = false;
  #radio = polled(RADIO_PERIOD_MS, api.radioMap, () => this.#page.changed());
  #page;
  #viewport;
  #pictures;

  /**
   * @param {Page} page
   * @param {Viewport} viewport
   * @param {Pictures} pictures
   */
  constructor(page, viewport, pictures) {
    this.#page = page;
    this.#viewport = viewport;
    this.#pictures = pictures;
  }

  /** What there is of this floor's radio map, if that layer is on. Asking starts the fetch. */
  heat() {
    const { mode, floor, frame } = this.#page;
    return this.layers.radio && !frame && mode !== "setup" ? this.#radio(String(floor)) : undefined;
  }

  /** Takes up a change of colours. */
  restyle() {
    this.palette = readPalette();
    this.#markers = new Markers(this.palette, this.#density);
    this.redraw();
  }

  redraw() {
    if (this.#requested) return;
    this.#requested = true;
    requestAnimationFrame((now) => {
      this.#requested = false;
      this.paint(now);
    });
  }

  /**
   * The id of the node at a place on the canvas. Where several are in reach, each tap takes the
   * next, so that one who stands on another can be picked too.
   * @param {{x: number, y: number}} tap
   */
  nodeAt({ x, y }) {
    const away = (/** @type {swarm.Spot} */ spot) => Math.hypot(spot.left - x, spot.top - y);
    const near = this.#visible
      .filter((spot) => away(spot) <= TAP_REACH)
      .sort((a, b) => away(a) - away(b));
    return near.at((near.findIndex((spot) => spot.selected) + 1) % near.length)?.node.id;
  }

  /** Whether so many nodes are in view that some are drawn without their ellipses. */
  get thinned() {
    return this.layers.ellipses && this.#visible.some(({ detail }) => detail === "none");
  }

  /** @param {number} now in milliseconds */
  paint(now) {
    const lens = this.#viewport.lens();
    if (lens.width === 0 || lens.height === 0) return;
    const density = Math.min(MAX_DENSITY, devicePixelRatio);
    if (density !== this.#density)
      this.#markers = new Markers(this.palette, (this.#density = density));
    this.#paintPlan(lens);
    const brush = this.#blank(this.element, lens);
    brush.context.drawImage(
      this.#plan,
      0,
      0,
      this.#plan.width / density,
      this.#plan.height / density,
    );
    this.underlays.forEach((paint) => paint(brush));
    this.#paintSwarm(brush, now);
    this.overlay?.(brush);
    paintScaleBar(brush);
    const pulsing = this.#visible.some(({ flag }) => flag?.open && flag.event.type === "sos");
    if (this.#glide.moving || (pulsing && !STILL.matches)) this.redraw();
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Brush["lens"]} lens
   * @returns {Brush}
   */
  #blank(canvas, lens) {
    const [width, height] = [lens.width, lens.height].map((side) =>
      Math.round(side * this.#density),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const context = contextOf(canvas);
    context.setTransform(this.#density, 0, 0, this.#density, 0, 0);
    context.clearRect(0, 0, lens.width + 1, lens.height + 1);
    return { context, lens, palette: this.palette };
  }

  /** @param {Brush["lens"]} lens */
  #paintPlan(lens) {
    const { floor, frame, live } = this.#page;
    const plan = this.#page.backdrop();
    const picture = pictureOn(plan, floor);
    const bitmap = picture && this.#pictures.of(picture).bitmap;
    const tiled = Boolean(plan.origin && live.status?.tiles);
    const view = [lens.width, lens.height, lens.scale, lens.x(0), lens.y(0), this.#density];
    const heat = this.heat()?.value;
    const roads = frame ? undefined : this.roads.around(lens, plan.origin);
    const shows = [plan, floor, bitmap, heat, roads, tiled, this.palette, ...view];
    if (shows.every((each, i) => each === this.#planShows[i])) return;
    this.#planShows = shows;
    const brush = this.#blank(this.#plan, lens);
    if (!tiled) paintGrid(brush);
    if (roads) paintRoads(brush, roads, tiled);
    if (picture && bitmap) paintPicture(brush, bitmap, picture);
    if (heat) paintHeat(brush, heat);
    paintShapes(brush, shapesOn(plan, floor), tiled || bitmap !== undefined || heat !== undefined);
  }

  /** @param {Brush["lens"]} lens */
  #anchorPlaces(lens) {
    return (/** @type {string} */ id) => {
      const { x, y } = this.#page.live.anchors.find((anchor) => anchor.id === id) ?? {};
      if (this.#page.frame || x === undefined || y === undefined) return undefined;
      return { left: lens.x(x), top: lens.y(y) };
    };
  }

  /**
   * The site's anchors, with the health that the server last gave for them.
   * @param {Brush} brush
   */
  #anchors({ lens, palette }) {
    const { floor, live, mode } = this.#page;
    if (!this.layers.anchors && mode !== "setup") return [];
    const health = new Map(
      mode === "live"
        ? live.anchors.map(({ id, status, advice }) => [id, advice ? "gone" : status])
        : [],
    );
    return shapesOn(this.#page.backdrop(), floor).flatMap(({ kind, id, bounds }) => {
      if (kind !== "anchor" || !bounds) return [];
      const [left, top] = [lens.x(bounds[0]), lens.y(bounds[1])];
      if (left < 0 || top < 0 || left > lens.width || top > lens.height) return [];
      return [
        { id, kind, left, top, radius: 6, colour: palette.wall, status: health.get(id) ?? "live" },
      ];
    });
  }

  /**
   * @param {Brush} brush
   * @param {number} now
   */
  #paintSwarm(brush, now) {
    const { floor, frame, selected, mode } = this.#page;
    const scene = this.#page.scene();
    const drawing = mode === "setup";
    this.#glide.begin(now, scene.nodes);
    const spots = swarm.spotsOf(brush, scene, { floor, frame, selected, glide: this.#glide });
    const byId = new Map(spots.map((spot) => [spot.node.id, spot]));
    const visible = (this.#visible = spots.filter((spot) => spot.visible));
    const anchors = this.#anchors(brush);
    if (!drawing) {
      if (this.layers.links) swarm.paintLinks(brush, byId, scene.links);
      if (this.layers.links) paintBlocked(brush, byId, this.#anchorPlaces(brush.lens));
      if (this.layers.trails) swarm.paintTrails(brush, spots, scene);
      if (this.layers.ellipses) swarm.paintEllipses(brush, spots);
      if (this.layers.ellipses) swarm.paintPrediction(brush, spots);
    }
    for (const anchor of anchors) {
      if (visible.length > swarm.CROWD && !drawing) anchor.radius = 4;
      this.#markers.paint(brush.context, anchor.left, anchor.top, anchor);
    }
    swarm.paintRings(brush, visible, STILL.matches ? 0 : now);
    brush.context.globalAlpha = drawing ? 0.35 : 1;
    for (const spot of visible) this.#markers.paint(brush.context, spot.left, spot.top, spot);
    brush.context.globalAlpha = 1;
    if (this.layers.truth && !drawing) {
      swarm.paintTruth(
        brush,
        byId,
        scene.truth.filter((each) => !frame && each.floor === floor),
      );
    }
    const named = drawing ? visible.filter((spot) => spot.weight >= swarm.VITAL) : visible;
    const all = drawing || this.layers.labels;
    this.#space.clear(brush.lens.width, brush.lens.height);
    for (const box of [...this.covered, scaleBarBox(brush.lens)]) this.#space.take(box);
    paintNames(brush, this.#space, { spots: named, anchors, time: scene.time, all });
  }
}
