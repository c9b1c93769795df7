/** In pixels: the grain at which the screen is marked as taken. */
const CELL = 4;

/** Where a label may stand, as steps right and down from its marker; best first. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];

/** In pixels between a marker and its label. The far ones free those in a huddle. */
const GAPS = [6, 24, 44];

const PLACES = GAPS.flatMap((gap) => SIDES.map(([right, down]) => ({ right, down, gap })));

/** @typedef {{left: number, top: number, width: number, height: number}} Box */

/** Finds each label a free place beside its marker, or none. Ask for the most important first. */
export class LabelSpace {
  #columns = 0;
  #rows = 0;
  #taken = new Uint8Array();
  /** @type {Map<string, number>} */
  #sides = new Map();
  /** @type {Map<string, number>} A label keeps its side while it can, or it would flit about. */
  #sidesBefore = new Map();

  /**
   * Starts a frame.
   * @param {number} width
   * @param {number} height
   */
  clear(width, height) {
    this.#columns = Math.ceil(width / CELL);
    this.#rows = Math.ceil(height / CELL);
    const cells = this.#columns * this.#rows;
    this.#taken = this.#taken.length === cells ? this.#taken.fill(0) : new Uint8Array(cells);
    this.#sidesBefore = this.#sides;
    this.#sides = new Map();
  }

  /** @param {Box} box */
  #cells({ left, top, width, height }) {
    return [left, top, left + width, top + height].map((at) => Math.floor(at / CELL));
  }

  /** @param {Box} box */
  take(box) {
    const [first, top, last, bottom] = this.#cells(box);
    if (last < 0) return;
    for (let row = Math.max(0, top); row <= Math.min(bottom, this.#rows - 1); row++) {
      const start = row * this.#columns;
      this.#taken.fill(1, start + Math.max(0, first), start + Math.min(last + 1, this.#columns));
    }
  }

  /** @param {Box} box */
  #isFree(box) {
    const [first, top, last, bottom] = this.#cells(box);
    if (first < 0 || top < 0 || last >= this.#columns || bottom >= this.#rows) return false;
    for (let row = top; row <= bottom; row++) {
      for (let column = first; column <= last; column++) {
        if (this.#taken[row * this.#columns + column]) return false;
      }
    }
    return true;
  }

  /**
   * @param {string} key
   * @param {{left: number, top: number, radius: number}} marker
   * @param {{width: number, height: number}} size
   * @param {boolean} vital whether to show it even where there is no room
   * @returns {Box | undefined}
   */
  place(key, { left, top, radius }, { width, height }, vital) {
    const boxOn = (/** @type {number} */ side) => {
      const { right, down, gap } = PLACES[side];
      const reach = (radius + gap) / Math.hypot(right, down);
      return {
        left: left - width / 2 + right * (width / 2 + reach),
        top: top - height / 2 + down * (height / 2 + reach),
        width,
        height,
      };
    };
    const before = this.#sidesBefore.get(key) ?? 0;
    const near = [...SIDES.keys()];
    const order =
      before < SIDES.length ? [before, ...PLACES.keys()] : [...near, before, ...PLACES.keys()];
    const side = order.find((each) => this.#isFree(boxOn(each)));
    if (side === undefined && !vital) return undefined;
    const box = boxOn(side ?? before);
    this.#sides.set(key, side ?? before);
    this.take(box);
    return box;
  }
}
