// The canvas takes its colours from the style sheet, so that it follows day and night.

const NAMES = /** @type {const} */ ([
  "ink",
  "muted",
  "surface",
  "ground",
  "grid",
  "room",
  "room-name",
  "road",
  "wall",
  "obstacle",
  "door",
  "zone",
  "danger",
  "caution",
  "accent",
]);

/** As many as `--team-N` in base.css. None is red or amber, which are kept for alerts. */
const TEAM_COLOURS = 8;

/** @typedef {Record<(typeof NAMES)[number], string> & {teams: string[], font: string}} Palette */

/** @type {Map<string, number>} */
const teams = new Map();

/**
 * A team keeps its colour while the page is open. Nodes with no team have colour 0.
 * @param {string | undefined} team
 */
export function teamColour(team) {
  if (team === undefined) return 0;
  const colour = teams.get(team) ?? (teams.size % TEAM_COLOURS) + 1;
  teams.set(team, colour);
  return colour;
}

export function readPalette() {
  const probe = document.body.appendChild(document.createElement("span"));
  /** @param {string} name */
  const colour = (name) => {
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  };
  const palette = {
    ...Object.fromEntries(NAMES.map((name) => [name, colour(name)])),
    teams: Array.from({ length: TEAM_COLOURS + 1 }, (_, i) => colour(`team-${i}`)),
    font: getComputedStyle(probe).fontFamily,
  };
  probe.remove();
  return /** @type {Palette} */ (palette);
}
