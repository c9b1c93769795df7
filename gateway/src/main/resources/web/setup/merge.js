// A three-way merge of sites. Edits that do not touch each other are both kept.
import { featuresOf, geometryOf, planOf, propertiesOf, textOf } from "../state/site.js";
import { capitalised } from "../wording.js";
import { freeId, withMember, withProperty } from "./edits.js";
import { turned, turnOf } from "./turning.js";

/** @import { Feature, Members, Picture, Site } from "../state/site.js" */
/** @typedef {"mine" | "theirs"} Side */
/** @typedef {{what: string, mine: string, theirs: string}} Conflict */

/** Half of one shape and half of another would be no shape at all. */
const INDIVISIBLE = ["geometry", "picture"];

/** Enough of a value to tell it from another. */
const MOST_LETTERS = 60;

/** @type {(value: unknown) => value is Members} */
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {(object: unknown, name: string) => unknown} */
const own = (object, name) =>
  isObject(object) && Object.hasOwn(object, name) ? object[name] : undefined;

/** @type {(a: unknown, b: unknown) => boolean} */
function same(a, b) {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, i) => same(item, b[i]));
  if (isObject(a) && isObject(b))
    return Object.keys({ ...a, ...b }).every((name) => same(own(a, name), own(b, name)));
  return a === b;
}

/** @type {(feature: Feature) => string} */
const kindOf = (feature) => textOf(propertiesOf(feature), "kind").toLowerCase();
/** @type {(feature: Feature) => string} */
const idOf = (feature) => textOf(propertiesOf(feature), "id") || textOf(feature, "id");
/** @type {(feature: Feature) => string} */
const layerOf = (feature) => `${kindOf(feature)} ${Number(textOf(propertiesOf(feature), "floor"))}`;

/**
 * Features carry no lasting key. One is taken for an earlier one that is equal, else has its name,
 * else its shape, else is of its kind on its floor.
 * @type {((feature: Feature) => string | undefined)[]}
 */
const LIKENESSES = [
  (feature) => JSON.stringify(feature),
  (feature) => (idOf(feature) ? `${layerOf(feature)} ${idOf(feature)}` : undefined),
  (feature) => `${layerOf(feature)} ${JSON.stringify(geometryOf(feature))}`,
  (feature) => (idOf(feature) ? undefined : layerOf(feature)),
];

/**
 * The features of an edited site by key, in their order.
 * @param {Feature[]} base
 * @param {Feature[]} edited
 */
function keyed(base, edited) {
  /** @type {(string | undefined)[]} */
  const keys = edited.map(() => undefined);
  const free = new Set(base.keys());
  for (const likeness of LIKENESSES) {
    /** @type {Map<string | undefined, number[]>} */
    const alike = new Map();
    for (const i of free) {
      const mark = likeness(base[i]);
      if (mark !== undefined && !alike.get(mark)?.push(i)) alike.set(mark, [i]);
    }
    edited.forEach((feature, i) => {
      const match = keys[i] ? undefined : alike.get(likeness(feature))?.shift();
      if (match !== undefined && free.delete(match)) keys[i] = `old ${match}`;
    });
  }
  /** @type {Map<string, Feature>} */
  const features = new Map();
  edited.forEach((feature, i) => {
    // An anchor's id may stand only once, so two new ones that share it are one anchor.
    let key =
      keys[i] ?? `new ${kindOf(feature) === "anchor" ? idOf(feature) : JSON.stringify(feature)}`;
    while (features.has(key)) key += "+";
    features.set(key, feature);
  });
  return features;
}

/**
 * Two editors are both offered "Zone 1". Parts with one name are one zone, so mine takes another.
 * @type {(base: Site, mine: Site, theirs: Site) => Site}
 */
function withOwnNames(base, mine, theirs) {
  /** @type {(site: Site, id: string) => Feature | undefined} */
  const named = (site, id) => featuresOf(site).find((feature) => idOf(feature) === id);
  return featuresOf(mine).reduce((site, feature, index) => {
    const id = idOf(feature);
    const prefix = /^(Room |Zone )\d+$/.exec(id)?.[1];
    const rival = prefix && !named(base, id) && named(theirs, id);
    if (!rival || same(geometryOf(rival), geometryOf(feature))) return site;
    const both = { features: [...featuresOf(site), ...featuresOf(theirs)] };
    return withProperty(site, index, "id", freeId(both, prefix));
  }, mine);
}

/** @param {unknown} value */
function inWords(value) {
  if (value === undefined) return "removed";
  const bounds = /** @type {number[] | undefined} */ (own(value, "bounds"));
  if (Array.isArray(bounds)) {
    const [west, south, east, north] = bounds;
    return `${(east - west).toFixed(1)} × ${(north - south).toFixed(1)} m, from ${west}, ${south}`;
  }
  if (own(value, "properties")) return "changed";
  const text = JSON.stringify(own(value, "coordinates") ?? value)
    .replaceAll(/["[\]]/g, "")
    .replaceAll(",", ", ");
  return text.length > MOST_LETTERS ? `${text.slice(0, MOST_LETTERS)}…` : text;
}

class Merge {
  /** @type {Conflict[]} */
  conflicts = [];
  #winner;

  /** @param {Side} winner */
  constructor(winner) {
    this.#winner = winner;
  }

  /**
   * @param {unknown[]} versions the base, mine and theirs
   * @param {string[]} path for the user
   * @returns {unknown}
   */
  value(versions, path) {
    const [base, mine, theirs] = versions;
    if (same(mine, theirs) || same(base, theirs)) return mine;
    if (same(base, mine)) return theirs;
    if (isObject(mine) && isObject(theirs) && !INDIVISIBLE.includes(path.at(-1) ?? "")) {
      const members = Object.keys({ ...theirs, ...mine }).map((name) => [
        name,
        this.value(
          versions.map((each) => own(each, name)),
          name === "properties" ? path : [...path, name],
        ),
      ]);
      return Object.fromEntries(members.filter(([, value]) => value !== undefined));
    }
    const what = capitalised(path.join(", ").replace(/geometry$/, "position"));
    this.conflicts.push({ what, mine: inWords(mine), theirs: inWords(theirs) });
    return this.#winner === "mine" ? mine : theirs;
  }

  /**
   * @template K, T
   * @param {Map<K, T>[]} versions the base, mine and theirs
   * @param {(item: T) => string[]} pathOf
   */
  list(versions, pathOf) {
    const [base, mine, theirs] = versions;
    return [...new Map([...theirs, ...mine])].flatMap(([key, item]) => {
      const items = versions.map((each) => each.get(key));
      return /** @type {T | undefined} */ (this.value(items, pathOf(base.get(key) ?? item))) ?? [];
    });
  }
}

/**
 * @param {Site} base what both were made from
 * @param {Site} mine
 * @param {Site} theirs
 * @param {Side} winner of each conflict
 * @returns {{site: Site, conflicts: Conflict[]}}
 */
export function merged(base, mine, theirs, winner) {
  // What one drew while the other turned the plan is turned with it.
  const turn = turnOf(turnOf(mine) === turnOf(base) ? theirs : mine);
  const sites = [base, withOwnNames(base, mine, theirs), theirs].map((site) =>
    turned(site, turn - turnOf(site)),
  );
  const merge = new Merge(winner);
  const features = merge.list(
    sites.map((site) => keyed(featuresOf(sites[0]), featuresOf(site))),
    (feature) => [`${kindOf(feature)} ${idOf(feature)}`.trim()],
  );
  const plans = merge.list(
    sites.map((site) => new Map(planOf(site).pictures.map((picture) => [picture.floor, picture]))),
    (/** @type {Picture} */ { floor }) => [`floor ${floor}`, "picture"],
  );
  const rest = sites.map((site) =>
    withMember(withMember(site, "features", undefined), "plans", undefined),
  );
  const site = { .../** @type {Site} */ (merge.value(rest, [])), features };
  return { site: plans.length > 0 ? { ...site, plans } : site, conflicts: merge.conflicts };
}
