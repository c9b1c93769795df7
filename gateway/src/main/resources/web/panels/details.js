// A node's readings, slot, attributes and times, as facts for its panel.
import { polled } from "../server/poll.js";
import * as work from "../server/work.js";
import { ago, capitalised, clock, duration, readingWords, slotWords } from "../wording.js";
/** @import { SwarmNode } from "../server/contract.js" */
/** @import { Scene } from "../state/live.js" */
/** @import { Page } from "../state/page.js" */

/** In seconds: history fetches this much of a node's readings either side of a mark. */
const WINDOW = 600;

/** In seconds between those readings. Thirty-two names then stay within the server's limit. */
const STEP = 2;

const PERIOD_MS = 30_000;

/**
 * @param {Page} page
 * @returns {(node: SwarmNode, scene: Scene) => [string, string][]}
 */
export function detailsFor(page) {
  const stored = polled(
    PERIOD_MS,
    (key) => {
      const [id, mark] = JSON.parse(key);
      return work.readings(id, { from: mark - WINDOW, to: mark + WINDOW, step: STEP });
    },
    () => page.changed(),
  );

  /** @type {(node: SwarmNode, scene: Scene) => [string, {time: number, value: number}][]} */
  const readingsOf = (node, { past, time }) => {
    if (!past) return Object.entries(node.telemetry ?? {});
    const { value = [] } = stored(JSON.stringify([node.id, WINDOW * Math.floor(time / WINDOW)]));
    return [...new Map(value.filter((each) => each.time <= time).map((each) => [each.name, each]))];
  };

  return (node, scene) => {
    /** @type {[string, string][]} */
    const facts = [];
    if (node.slot) {
      const share = Math.min(99, Math.floor(100 * node.slot.probability));
      facts.push(["Slot", `${capitalised(slotWords(node.slot))} · ${share}% sure`]);
    }
    if (node.moved_at !== undefined && node.kind !== "person") {
      facts.push(["Last moved", `${ago(scene.time - node.moved_at)}, at ${clock(node.moved_at)}`]);
    }
    if (node.inside_since !== undefined) {
      facts.push([
        "Inside",
        `${duration(scene.time - node.inside_since)}, since ${clock(node.inside_since)}`,
      ]);
    }
    // Trailing spaces keep users' names apart from each other, and from those of other facts.
    for (const [name, { time, value }] of readingsOf(node, scene)) {
      facts.push([
        `${capitalised(name)} `,
        `${readingWords(name, value)} · ${ago(scene.time - time)}`,
      ]);
    }
    const { attributes = {} } = page.live.nodes.get(node.id) ?? {};
    for (const [name, text] of Object.entries(attributes)) facts.push([`${name}  `, text]);
    return facts;
  };
}
