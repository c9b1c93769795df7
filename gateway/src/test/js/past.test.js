import assert from "node:assert/strict";
import { test } from "node:test";
import { estimatesOf } from "../../main/resources/web/server/archive.js";
import { withShape } from "../../main/resources/web/setup/edits.js";
import { bookmarkIn, hashOf } from "../../main/resources/web/state/bookmark.js";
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
      estimatesOf({
        points: [
          [10, 0, 0, 0, 1, 0, 1],
          [20, 6, 0, 0, 1, 0, 1],
        ],
      }),
    ],
  ]),
};
const events = [{ node: "p1", type: "still", alert: true, time: 25, acknowledged_at: 40 }];
const at = (time, more = [], nodes = new Map()) =>
  sceneAt(time, reel, { nodes, events: [...events, ...more], plan });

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

test("a silent node stays where it was measured", () => {
  const { x, room, last_heard } = at(54).nodes.get("p1");
  assert.deepEqual([x, room, last_heard], [6, "Room 1", 20]);
});

test("a node is not stale within its own rhythm", () => {
  const slow = new Map([["p1", { overdue_after: 50 }]]);
  assert.deepEqual(
    [65, 75].map((time) => at(time, [], slow).nodes.get("p1").status),
    ["live", "stale"],
  );
});

test("one who signs off leaves the roll call, unless their SOS is open", () => {
  const left = { node: "p1", type: "left", time: 22 };
  const sos = {
    node: "p1",
    type: "sos",
    alert: true,
    time: 21,
    acknowledged_at: 23,
    resolved_at: 60,
  };
  const inRoom = (time, more) => rollCallOf(at(time, more), plan).rooms[0].nodes.length;
  assert.deepEqual([inRoom(21, [left]), inRoom(22, [left])], [1, 0]);
  assert.deepEqual([inRoom(59, [sos, left]), inRoom(60, [sos, left])], [1, 0]);
  assert.equal(at(200, [left]).nodes.get("p1").status, "left");
});

test("a bookmark holds any node's id, and a span that runs backwards is none", () => {
  const bookmark = { from: 10, to: 20, time: 15, node: "a&b=#c" };
  assert.deepEqual(bookmarkIn(hashOf(bookmark)), bookmark);
  for (const hash of ["", "#history?from=9&to=3&time=5", "#history?from=x&to=3&time=5"])
    assert.equal(bookmarkIn(hash), undefined);
});
