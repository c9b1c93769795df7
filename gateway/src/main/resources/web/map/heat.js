// The radio map as colours under the plan, hatched where it is little more than a guess.
import { h } from "../dom.js";
import { contextOf } from "./markers.js";
/** @import { RadioMap } from "../server/contract.js" */
/** @import { Brush } from "./plan.js" */

/** In dBm: the ends of the scale. */
const FAINT = -90;
const STRONG = -45;

/** From faint to strong. Lightness rises throughout, so it reads without colour vision too. */
const SCALE = ["#46327e", "#277f8e", "#4ac16d", "#fde725"];

/** The weakness from which a cell is hatched. */
const WEAK = 0.5;

/** In pixels. */
const HATCH = 8;

/** @param {number} dbm */
function colourOf(dbm) {
  const along = Math.min(1, Math.max(0, (dbm - FAINT) / (STRONG - FAINT))) * (SCALE.length - 1);
  const below = Math.min(SCALE.length - 2, Math.floor(along));
  const share = Math.round(100 * (along - below));
  return `color-mix(in srgb, ${SCALE[below + 1]} ${share}%, ${SCALE[below]})`;
}

/** @param {string} colour */
function hatching(colour) {
  const tile = h("canvas", { width: HATCH, height: HATCH });
  const context = contextOf(tile);
  context.strokeStyle = colour;
  context.moveTo(0, HATCH);
  context.lineTo(HATCH, 0);
  context.stroke();
  return tile;
}

/**
 * @param {Brush} brush
 * @param {RadioMap} map
 */
export function paintHeat({ context, lens, palette }, { cells, spacing = 1, basis }) {
  /** @type {Map<number, Path2D>} */
  const levels = new Map();
  const weak = new Path2D();
  for (const [x, y, dbm, weakness] of cells) {
    // On whole pixels, so that neighbours neither overlap nor leave a seam.
    const [left, right] = [x - spacing / 2, x + spacing / 2].map((at) => Math.round(lens.x(at)));
    const [top, bottom] = [y + spacing / 2, y - spacing / 2].map((at) => Math.round(lens.y(at)));
    if (right < 0 || bottom < 0 || left > lens.width || top > lens.height) continue;
    const level = levels.get(dbm) ?? new Path2D();
    levels.set(dbm, level);
    level.rect(left, top, right - left, bottom - top);
    if (weakness >= WEAK && basis === "measured") weak.rect(left, top, right - left, bottom - top);
  }
  context.save();
  context.globalAlpha = 0.55;
  for (const [dbm, level] of levels) {
    context.fillStyle = colourOf(dbm);
    context.fill(level);
  }
  context.fillStyle = context.createPattern(hatching(palette.ink), "repeat") ?? palette.ink;
  context.fill(weak);
  context.restore();
}

/** The layer's key: its element, and a function that has it describe the latest answer. */
export function heatKey() {
  const bar = h("span");
  bar.style.background = `linear-gradient(to right, ${SCALE.join(", ")})`;
  const note = h("small");
  const scale = h("div", {}, `${FAINT}`, bar, `${STRONG} dBm`);
  const element = h("div", { id: "heat-key" }, scale, note);
  /** @param {{value?: RadioMap, error?: string} | undefined} heat none while the layer is off */
  const describe = (heat) => {
    const notes = {
      measured: "Hatched: hardly measured",
      model: "A model from the plan; nothing is measured",
      none: "There is no radio map",
    };
    element.hidden = heat === undefined;
    note.textContent = heat?.error ?? (heat?.value ? notes[heat.value.basis] : "Loading");
  };
  return { element, describe };
}
