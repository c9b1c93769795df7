import assert from "node:assert/strict";
import { test } from "node:test";
import { withShape } from "../../main/resources/web/setup/edits.js";
import { rollCallOf, sceneAt } from "../../main/resources/web/state/past.js";
import { planOf } from "../../main/resources/web/state/site.js";

const plan = planOf(
  withShape({}, "room", 0, [
    [5, -1],
    [9, -1],
    [9, 1],
    [5, 1],
  ]),
);
const reel = {
  from: 0,
  to: 300,
  step: 1,
  tracks: new Map([
    [
      "p1",
      [
        [10, 0, 0, 0, 1, 0, 1],
        [20, 6, 0, 0, 1, 0, 1],
      ],
    ],
  ]),
};
const events = [{ node: "p1", type: "still", alert: true, time: 25, acknowledged_at: 40 }];
const at = (time) => sceneAt(time, reel, { nodes: new Map(), events, plan });

test("a past scene uses no later estimate", () => {
  assert.deepEqual(
    [9, 19.9, 20].map((time) => at(time).nodes.get("p1")?.x),
    [undefined, 0, 6],
  );
});

test("an estimate ages as a live one would", () => {
  assert.deepEqual(
    [25, 35, 200].map((time) => at(time).nodes.get("p1").status),
    ["live", "stale", "gone"],
  );
});

test("an alert is open from when it was raised until it was acknowledged", () => {
  assert.deepEqual(
    [24, 25, 39, 40].map((time) => at(time).flags.has("p1")),
    [false, true, true, false],
  );
});

test("the roll call follows the slider", () => {
  assert.deepEqual(rollCallOf(at(10), plan).elsewhere, ["p1"]);
  assert.deepEqual(rollCallOf(at(20), plan).rooms, [{ id: "Room 1", floor: 0, nodes: ["p1"] }]);
});
