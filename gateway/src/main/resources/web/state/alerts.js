/** @import { SwarmEvent } from "../server/contract.js" */

/** Most urgent first. */
const URGENCY = ["sos", "still", "lost", "threshold", "proximity", "unconfirmed"];

/** Settled events that are remembered; open alerts have no limit. */
const LOG_LIMIT = 1000;

/** @typedef {{key: string, latest: SwarmEvent, events: SwarmEvent[]}} AlertGroup */
/** @typedef {{event: SwarmEvent, open: boolean}} Flag what marks a node on the map and the roster */

/** @param {SwarmEvent} event */
function rank(event) {
  const index = URGENCY.indexOf(event.type);
  return index < 0 ? URGENCY.length : index;
}

/**
 * Each node's most urgent alert.
 * @param {Iterable<SwarmEvent>} events those that wait, and each SOS that is not resolved
 * @param {(event: SwarmEvent) => boolean} isOpen whether it waits for an acknowledgement
 */
export function flagsOf(events, isOpen) {
  /** @type {Map<string, Flag>} */
  const flags = new Map();
  for (const event of events) {
    const open = isOpen(event);

    const held = flags.get(event.node);
    const gain = held ? rank(held.event) - rank(event) || Number(open) - Number(held.open) : 1;
    if (gain >= 0) flags.set(event.node, { event, open });
  }
  return flags;
}

/** The alerts that wait for an acknowledgement, and the latest events of every kind. */
export class Alerts {
  /** @type {Map<string, SwarmEvent>} */
  open = new Map();
  /** @type {Map<string, SwarmEvent>} Each SOS that is not resolved: to see it is not to reach the caller. */
  calls = new Map();
  /** @type {Map<string, SwarmEvent>} */
  #log = new Map();

  /**
   * @param {SwarmEvent[]} alerts all that wait on the server for an acknowledgement
   * @param {SwarmEvent[]} calls all that wait there to be resolved
   */
  replace(alerts, calls) {
    this.calls = new Map(calls.map((call) => [call.id, call]));
    const open = new Map(alerts.map((alert) => [alert.id, alert]));
    for (const [id, event] of this.open) {
      if (!open.has(id)) this.#note({ ...event, acknowledged: true });
    }
    this.open = open;
    [...alerts, ...calls].forEach((alert) => this.#note(alert));
  }

  /** @param {SwarmEvent[]} events new, repeated, acknowledged or resolved */
  take(events) {
    for (const event of events) {
      if (this.#isOvertaken(event)) continue;
      this.#note(event);
      if (event.alert && !event.acknowledged) this.open.set(event.id, event);
      else this.open.delete(event.id);
      if (event.type === "sos" && !event.resolved) this.calls.set(event.id, event);
      else this.calls.delete(event.id);
    }
  }

  /** @param {SwarmEvent[]} events from storage, which may lag the stream and so opens no alert */
  recall(events) {
    for (const event of events) {
      if (!this.#isOvertaken(event) && (event.acknowledged || !this.#log.has(event.id)))
        this.#note(event);
    }
  }

  /** @param {SwarmEvent} event */
  #isOvertaken(event) {
    const known = this.#log.get(event.id);
    return (known?.acknowledged && !event.acknowledged) || (known?.resolved && !event.resolved);
  }

  /** @param {SwarmEvent} event */
  #note(event) {
    this.#log.set(event.id, event);
    if (this.#log.size <= 2 * LOG_LIMIT) return;
    // A crowd that joins must not push an SOS out.
    const kept = this.log().sort((a, b) => Number(b.type === "sos") - Number(a.type === "sos"));
    this.#log = new Map(kept.slice(0, LOG_LIMIT).map((each) => [each.id, each]));
  }

  /** Newest first. */
  log() {
    return [...this.#log.values()].reverse().sort((a, b) => b.time - a.time);
  }

  /**
   * Open alerts, with repeats folded into one. The most urgent come first and then the oldest, so
   * that a new one seldom moves the button that someone is about to press.
   */
  groups() {
    /** @type {Map<string, AlertGroup>} */
    const groups = new Map();
    for (const event of this.open.values()) {
      const key = JSON.stringify([event.node, event.type, event.zone, event.other, event.name]);
      const group = groups.get(key) ?? { key, latest: event, events: [] };
      group.latest = event;
      group.events.push(event);
      groups.set(key, group);
    }
    return [...groups.values()].sort((a, b) => rank(a.latest) - rank(b.latest));
  }

  /** The latest call of each node that has been acknowledged, and has not called again since. */
  answeredCalls() {
    const latest = new Map([...this.calls.values()].map((call) => [call.node, call]));
    return [...latest.values()].filter((call) => !this.open.has(call.id));
  }

  flags() {
    return flagsOf([...this.calls.values(), ...this.open.values()], ({ id }) => this.open.has(id));
  }
}
