import { EQUATORIAL_RADIUS, mercatorAround } from "./globe.js";
/** @import { Bounds, Point } from "../state/geometry.js" */

/** Zoom levels are those of web maps: from about 150 m to the pixel down to 2 mm. */
const MIN_ZOOM = 10;
const MAX_ZOOM = 26;

/** The deepest level that most tile servers have; their tiles are enlarged beyond it. */
const DEEPEST_TILES = 19;

/** In pixels: room for labels, and for the buttons along the top. */
const MARGIN = 48;

/**
 * From the site's metres to the canvas's pixels, for one frame.
 * @typedef {object} Lens
 * @property {number} width
 * @property {number} height
 * @property {number} scale pixels to the metre
 * @property {(x: number) => number} x
 * @property {(y: number) => number} y
 * @property {(left: number, top: number) => Point} toSite
 */

/**
 * Leaflet's "latitude" is the site's y throughout, and its "longitude" x.
 * @param {Point | undefined} origin
 * @returns {L.CRS}
 */
function referenceSystem(origin) {
  const same = (/** @type {Point} */ point) => point;
  const { project, unproject } = origin
    ? mercatorAround(origin)
    : { project: same, unproject: same };
  const perMetre = 256 / (2 * Math.PI * EQUATORIAL_RADIUS);
  return L.extend({}, L.CRS.Simple, {
    transformation: new L.Transformation(perMetre, 128, -perMetre, 128),
    projection: {
      project: (/** @type {L.LatLng} */ { lng, lat }) => L.point(project([lng, lat])),
      unproject(/** @type {L.Point} */ point) {
        const [x, y] = unproject([point.x, point.y]);
        return L.latLng(y, x);
      },
    },
  });
}

/** What part of the site is in view. Leaflet does the panning, the zooming and the tiles. */
export class Viewport {
  /** Whether the user has moved the view since it was last fitted. */
  steered = false;
  #fitting = false;
  #backdrop = "";
  /** @type {L.TileLayer | undefined} */
  #tiles;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.leaflet = L.map(element, {
      crs: referenceSystem(undefined),
      center: [0, 0],
      zoom: 21,
      minZoom: MIN_ZOOM,
      maxZoom: MAX_ZOOM,
      zoomSnap: 0,
      zoomDelta: 0.5,
      zoomAnimation: false,
      zoomControl: false,
      attributionControl: false,
      boxZoom: false,
      trackResize: false,
    });
    this.leaflet.on("movestart", () => (this.steered ||= !this.#fitting));
  }

  /**
   * Lays tiles under a site that is tied to the globe, or takes them away.
   * @param {string | undefined} url
   * @param {Point | undefined} origin
   */
  setTiles(url, origin) {
    const backdrop = url && origin ? `${origin} ${url}` : "";
    if (backdrop === this.#backdrop) return;
    this.#backdrop = backdrop;
    const centre = this.leaflet.getCenter();
    this.#tiles?.remove();
    this.leaflet.options.crs = referenceSystem(url ? origin : undefined);
    this.#unsteered(() => this.leaflet.setView(centre, this.leaflet.getZoom(), { animate: false }));
    if (!url || !origin) return;
    const options = { maxZoom: MAX_ZOOM, maxNativeZoom: DEEPEST_TILES };
    this.#tiles = L.tileLayer(url, options).addTo(this.leaflet);
  }

  /** @param {Bounds} bounds */
  fit([west, south, east, north]) {
    const bounds = L.latLngBounds([south, west], [north, east]);
    this.#unsteered(() =>
      this.leaflet.fitBounds(bounds, { padding: [MARGIN, MARGIN], animate: false }),
    );
    this.steered = false;
  }

  /**
   * @param {Point} point
   * @param {number} scale pixels to the metre
   */
  centre([x, y], scale) {
    const zoom = this.leaflet.getZoom() + Math.log2(scale / this.lens().scale);
    this.leaflet.setView([y, x], zoom, { animate: false });
    this.steered = true;
  }

  /**
   * Whether a point is in view, and clear of the edge.
   * @param {Point} point
   */
  shows([x, y], margin = MARGIN / 2) {
    const lens = this.lens();
    const [left, top] = [lens.x(x), lens.y(y)];
    return Math.min(left, top, lens.width - left, lens.height - top) >= margin;
  }

  resized() {
    this.#unsteered(() => this.leaflet.invalidateSize());
  }

  /** @param {() => void} move */
  #unsteered(move) {
    this.#fitting = true;
    move();
    this.#fitting = false;
  }

  /**
   * The projection made linear about the centre, so that a point costs two multiplications.
   * @returns {Lens}
   */
  lens() {
    const size = this.leaflet.getSize();
    const { lng, lat } = this.leaflet.containerPointToLatLng(size.divideBy(2));
    const centre = this.leaflet.project([lat, lng]);
    const step = this.leaflet.project([lat + 1, lng + 1]).subtract(centre);
    return {
      width: size.x,
      height: size.y,
      scale: step.x,
      x: (x) => size.x / 2 + (x - lng) * step.x,
      y: (y) => size.y / 2 + (y - lat) * step.y,
      toSite: (left, top) => [
        lng + (left - size.x / 2) / step.x,
        lat + (top - size.y / 2) / step.y,
      ],
    };
  }
}
