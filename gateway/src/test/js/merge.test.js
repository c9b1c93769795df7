import assert from "node:assert/strict";
import { test } from "node:test";
import * as edits from "../../main/resources/web/setup/edits.js";
import { merged } from "../../main/resources/web/setup/merge.js";
import { tied } from "../../main/resources/web/setup/turning.js";
import { planOf } from "../../main/resources/web/state/site.js";

/** @import { Site } from "../../main/resources/web/state/site.js" */

/** @type {(site: Site, kind: string, x: number, floor?: number) => Site} */
const draw = (site, kind, x, floor = 0) =>
  edits.withShape(site, kind, floor, [
    [x, 0],
    [x + 1, 0],
    [x + 1, 1],
  ]);

/** @param {Site} site */
const outline = (site) =>
  planOf(site)
    .shapes.map(({ kind, id, parts }) => `${id || kind} ${parts[0][0][0]}`)
    .sort();

const base = draw(draw(draw({ units: "m" }, "wall", 0), "wall", 10), "zone", 20);

test("edits that do not touch are both kept", () => {
  const mine = edits.withProfile(
    edits.moved(edits.withoutFeature(base, 0), 1, [5, 0]),
    "a",
    "name",
    "Ann",
  );
  const theirs = {
    ...edits.withProfile(
      edits.withProperty(draw(base, "anchor", 7), 2, "id", "Fire"),
      "b",
      "name",
      "Bo",
    ),
    origin: [10, 50],
  };
  const { site, conflicts } = merged(base, mine, theirs, "mine");
  assert.deepEqual(conflicts, []);
  assert.deepEqual(outline(site), ["A1 7,0", "Fire 25,0", "wall 10,0"]);
  assert.deepEqual(
    [site.nodes, site.origin],
    [{ a: { name: "Ann" }, b: { name: "Bo" } }, [10, 50]],
  );
});

test("a choice settles only what both have changed", () => {
  const mine = draw(edits.moved(base, 1, [1, 0]), "door", 3);
  const theirs = edits.withoutFeature(edits.moved(base, 1, [2, 0]), 2);
  const { site, conflicts } = merged(base, mine, theirs, "theirs");
  assert.deepEqual(conflicts, [
    { what: "Wall, position", mine: "11, 0, 12, 0, 12, 1", theirs: "12, 0, 13, 0, 13, 1" },
  ]);
  assert.deepEqual(outline(site), ["door 3,0", "wall 0,0", "wall 12,0"]);
});

test("deleting what the other has changed is a conflict", () => {
  const changed = edits.withProperty(base, 2, "alert", "exit");
  const { conflicts } = merged(base, edits.withoutFeature(base, 2), changed, "mine");
  assert.deepEqual(conflicts, [{ what: "Zone Zone 1", mine: "removed", theirs: "changed" }]);
});

test("two new zones that were offered one name stay two", () => {
  const { site } = merged(base, draw(base, "zone", 30), draw(base, "zone", 40), "mine");
  assert.deepEqual(outline(site).slice(0, 3), ["Zone 1 20,0", "Zone 2 40,0", "Zone 3 30,0"]);
});

test("a picture never gets the other's bounds", () => {
  /** @type {(revision: string, east: number) => Site} */
  const pictured = (revision, east) =>
    edits.withPicture(base, 0, { revision, bounds: [0, 0, east, 9] });
  const { site, conflicts } = merged(
    pictured("old", 9),
    pictured("old", 18),
    pictured("new", 9),
    "mine",
  );
  assert.equal(conflicts.length, 1);
  assert.deepEqual(site.plans, pictured("old", 18).plans);
});

test("with north to the right, tying turns the plan and what another draws meanwhile", () => {
  // The point ends 111.229 m north of (0, 0), which at 50 degrees north is a thousandth of a degree.
  const theirs = tied(base, [111.229, 0], [10, 50.001], 90);
  const { site, conflicts } = merged(base, draw(base, "door", 3), theirs, "mine");
  assert.deepEqual(conflicts, []);
  assert.deepEqual(outline(site), ["Zone 1 0,20", "door 0,3", "wall 0,0", "wall 0,10"]);
  const [lon, lat] = planOf(site).origin ?? [0, 0];
  assert.ok(Math.hypot(lon - 10, lat - 50) < 1e-7);
});

test("stairs lead to a floor that exists", () => {
  /** @type {(site: Site, floor: number) => number[] | undefined} */
  const joined = (site, floor) =>
    planOf(draw(site, "stairs", 0, floor)).shapes.find(({ kind }) => kind === "stairs")?.floors;
  assert.deepEqual(joined(base, 1), [0, 1]);
  assert.deepEqual(joined(base, -1), [-1, 0]);
  assert.deepEqual(joined(draw(base, "room", 0, 2), 0), [0, 2]);
});
