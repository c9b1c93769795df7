// A node's state in a word and a shape, the same in every panel.
import { h, setAttribute, setText } from "../dom.js";
import { teamColour } from "../map/palette.js";
import { flagWord } from "../wording.js";
/** @import { SwarmNode } from "../server/contract.js" */
/** @import { Flag } from "../state/alerts.js" */

/**
 * @param {SwarmNode["status"]} status
 * @param {boolean} past nothing in history may be called live
 */
export function statusWord(status, past) {
  return {
    live: past ? "Tracked" : "Live",
    stale: "Stale",
    gone: "Lost",
    left: "Signed off",
    missing: "Missing",
  }[status];
}

/** The node's marker as on the map. */
export function glyph() {
  const element = h("span", { "aria-hidden": "true" });
  return {
    element,
    /** @param {SwarmNode} node */
    update({ kind, status, team }) {
      setAttribute(element, "class", `glyph team-${teamColour(team)}`);
      setAttribute(element, "data-kind", kind);
      setAttribute(element, "data-status", status);
    },
  };
}

/** The tag of a node's most urgent alert. */
export function flagTag() {
  const element = h("span");
  return {
    element,
    /**
     * @param {Flag | undefined} flag
     * @param {SwarmNode} [node]
     */
    update(flag, node) {
      const tone = flag?.event.type !== "sos" ? "caution" : flag.open ? "danger" : "answered";

      setAttribute(element, "class", `tag ${tone}`);
      setText(element, flag ? flagWord(flag.event, node) + (flag.open ? "" : " ✓") : "");
    },
  };
}
