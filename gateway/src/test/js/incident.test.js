import assert from "node:assert/strict";
import { test } from "node:test";
import { spreadOut } from "../../main/resources/web/incident/side-view.js";
import { missingFrom } from "../../main/resources/web/state/people.js";
import { heightWords, readingWords } from "../../main/resources/web/wording.js";

test("names at one height stand around it, and stay within the view", () => {
  assert.deepEqual(spreadOut([100, 100, 100, 300], 0, 400), [82, 100, 118, 300]);
  assert.deepEqual(spreadOut([0, 0, 400, 400], 10, 400), [10, 28, 382, 400]);
});

test("the missing are the listed people who were not heard, by the default kind too", () => {
  const site = { nodes: { "*": { kind: "Person" }, a: {}, b: null, c: { kind: "asset" } } };
  const missing = missingFrom(site, new Map([["a", {}]]));
  assert.deepEqual(
    missing.map(({ id }) => id),
    ["b"],
  );
});

test("air is never rounded up, nor a height's doubt down", () => {
  assert.equal(readingWords("air", 99.9), "99 bar");
  assert.equal(heightWords({ z: 7.04, cov_zz: 0.09 }), "7.0 m ±0.6 m");
});
