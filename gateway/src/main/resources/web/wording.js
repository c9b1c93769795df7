/** @import { Slot, SwarmEvent, SwarmNode } from "./server/contract.js" */

/** Natural order, so that "p2" comes before "p10". */
export const alphabetical = new Intl.Collator("en", { numeric: true }).compare;

/** @param {number} value */
const twoDigits = (value) => String(value).padStart(2, "0");

/**
 * The time of day in the browser's zone.
 * @param {number} time Unix seconds
 */
export function clock(time) {
  const date = new Date(time * 1000);
  return [date.getHours(), date.getMinutes(), date.getSeconds()].map(twoDigits).join(":");
}

/** @param {number} time Unix seconds */
export function day(time) {
  const date = new Date(time * 1000);
  return [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(twoDigits).join("-");
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  if (whole < 120) return `${whole} s`;
  if (whole < 2 * 3600) return `${Math.floor(whole / 60)} min`;
  if (whole < 48 * 3600) return `${Math.floor(whole / 3600)} h`;
  return `${Math.floor(whole / (24 * 3600))} d`;
}

/**
 * Under two seconds is "now", or a healthy roster would never stop flickering.
 * @param {number} seconds
 */
export function ago(seconds) {
  return seconds < 2 ? "now" : `${duration(seconds)} ago`;
}

/**
 * An uncertainty, rounded up so that it never claims more than is known.
 * @param {number} metres
 */
export function margin(metres) {
  if (metres >= 1000) return `±${(Math.ceil(metres / 100) / 10).toFixed(1)} km`;
  return metres >= 10
    ? `±${Math.ceil(metres)} m`
    : `±${(Math.ceil(metres * 10) / 10).toFixed(1)} m`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {SwarmNode} node */
export function nameOf(node) {
  return node.name ?? node.id;
}

/** @param {string} frame */
export const frameName = (frame) => frame.replace("relative:", "relative group ");

/** The probability from which a floor is named with no doubt. */
const SURE = 0.9;

/** @param {{floor_probability?: number}} estimate */
const isFloorInDoubt = ({ floor_probability = 1 }) => floor_probability < SURE;

/** @param {{floor?: number, floor_probability?: number}} estimate */
export function floorWords(estimate) {
  const share = Math.floor(100 * (estimate.floor_probability ?? 1));
  return `floor ${estimate.floor}${isFloorInDoubt(estimate) ? `? (${share}% sure)` : ""}`;
}

/** Standard deviations that hold 95% of an error along one line. */
export const SIGMAS_95 = 1.96;

/**
 * Empty if nothing tells a height.
 * @param {{z?: number, cov_zz?: number}} estimate
 */
export function heightWords({ z, cov_zz }) {
  if (z === undefined) return "";
  return `${z.toFixed(1)} m${cov_zz === undefined ? "" : ` ${margin(SIGMAS_95 * Math.sqrt(cov_zz))}`}`;
}

/** @param {Slot} slot */
export const slotWords = ({ rack, bay, level }) =>
  `rack ${rack}, bay ${bay}${level ? `, level ${level}` : ""}`;

/**
 * @param {string} name
 * @param {number} value
 */
export function readingWords(name, value) {
  // Rounded down, so that nobody is told of more than there is.
  if (name.toLowerCase() === "air") return `${Math.floor(value)} bar`;
  return name.toLowerCase() === "battery"
    ? `${Math.floor(value)}%`
    : String(Number(value.toPrecision(5)));
}

/** @param {string} type */
export const orderWords = (type) => capitalised(type.replace("-", " "));

/**
 * Where a node is, in words; empty if it is in no room or zone of a site with one floor.
 * @param {SwarmNode} node
 * @param {boolean} withFloor
 */
export function whereabouts(node, withFloor) {
  if (node.x === undefined) return "No position";
  if (node.frame) return `not on the plan · ${frameName(node.frame)}`;
  const zones = (node.zones ?? []).map((zone) => `zone ${zone}`);
  const slot = node.slot && slotWords(node.slot) + (node.slot.probability < SURE ? "?" : "");
  const parts = [
    slot,
    node.room,
    ...zones,
    (withFloor || isFloorInDoubt(node)) && floorWords(node),
  ];
  return parts.filter(Boolean).join(" · ");
}

/**
 * Whom an event is about.
 * @param {SwarmEvent} event
 * @param {{nameOf: (id: string) => string}} names
 */
export function subjectOf({ node, other, type }, names) {
  const joint = type === "separation" ? "from" : "and";
  return names.nameOf(node) + (other === undefined ? "" : ` ${joint} ${names.nameOf(other)}`);
}

/** @param {SwarmEvent} event */
export function happening(event) {
  const { name = "", value = 0 } = event;
  switch (event.type) {
    case "proximity":
      return "Too close";
    case "separation":
      return `${Math.round(value)} m apart`;
    case "threshold":
      return `${capitalised(name)} at ${readingWords(name, value)}`;
    case "dwell":
      return `${duration(value)} in ${event.zone}`;
    case "order":
      return `Ordered: ${orderWords(name)}`;
    case "confirmed":
      return `Confirmed: ${orderWords(name)}`;
    case "unconfirmed":
      return `Not confirmed: ${orderWords(name)}`;
    case "sos":
      return "SOS";
    case "still":
      return "Not moving";
    case "lost":
      return "Contact lost";
    case "left":
      return "Signed off";
    case "zone-enter":
      return `Entered ${event.zone}`;
    case "zone-exit":
      return `Left ${event.zone}`;
    case "floor-change":
      return `Went to floor ${event.floor}`;
    case "anchor-vanished":
      return "Access point vanished";
    case "anchor-moved":
      return "Anchor moved";
    case "anchor-misreading":
      return "Anchor reads far off";
    default:
      return capitalised(event.type);
  }
}

/**
 * An alert in a word or two, beside its node's name.
 * @param {SwarmEvent} event
 * @param {SwarmNode | undefined} node
 */
export function flagWord(event, node) {
  const short = {
    separation: "Alone",
    threshold: capitalised(event.name ?? ""),
    dwell: "Overstay",
    unconfirmed: "No reply",
  }[event.type];
  if (short) return short;
  if (event.zone !== undefined) return "Zone";
  return event.type === "lost" && node?.status === "live" ? "Was lost" : happening(event);
}

/** @param {unknown} error */
export function causeOf(error) {
  return error instanceof Error ? error.message : String(error);
}
