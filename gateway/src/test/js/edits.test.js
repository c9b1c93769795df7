import assert from "node:assert/strict";
import { test } from "node:test";
import * as edits from "../../main/resources/web/setup/edits.js";
import { snapped } from "../../main/resources/web/setup/snapping.js";
import { planOf } from "../../main/resources/web/state/site.js";

/** As a GIS tool saves it: capitals, numbers in quotes, Multi forms, and things of its own. */
const exported = () => ({
  name: "depot",
  features: [
    { properties: { kind: "tree" }, geometry: { type: "GeometryCollection", geometries: [] } },
    {
      id: 7,
      properties: { KIND: "Room", ID: "Hall", Floor: "2", owner: { a: [1] } },
      geometry: {
        type: "MultiPolygon",
        coordinates: [
          [
            [
              [0, 0, 9],
              ["4", 0, 9],
              [4, 3, 9],
              [0, 0, 9],
            ],
          ],
        ],
      },
    },
    { properties: { kind: "anchor", id: "A1" }, geometry: null },
  ],
});

test("a site is read as leniently as the server reads it", () => {
  const [room, anchor] = planOf(exported()).shapes;
  assert.deepEqual([room.index, room.id, room.floors, room.bounds], [1, "Hall", [2], [0, 0, 4, 3]]);
  assert.deepEqual([anchor.id, anchor.bounds], ["A1", undefined]);
});

test("an edit changes what it names, keeps the rest, and leaves the earlier site for undo", () => {
  const site = exported();
  const changed = edits.moved(edits.withProperty(site, 1, "id", "Store"), 1, [1, 0.5]);
  const expected = exported();
  expected.features[1].properties.ID = "Store";
  expected.features[1].geometry.coordinates = [
    [
      [
        [1, 0.5, 9],
        [5, 0.5, 9],
        [5, 3.5, 9],
        [1, 0.5, 9],
      ],
    ],
  ];
  assert.deepEqual(changed, expected);
  assert.deepEqual(site, exported());
});

test("a ring stays closed when its first corner moves", () => {
  const [[ring]] = edits.withCorner(exported(), 1, [0, 0], [-1, -2]).features[1].geometry
    .coordinates;
  assert.deepEqual(
    [ring[0], ring[3]],
    [
      [-1, -2, 9],
      [-1, -2, 9],
    ],
  );
});

test("a new anchor gets an id that is free", () => {
  assert.equal(edits.withShape(exported(), "anchor", 0, [[1, 1]]).features[3].properties.id, "A2");
});

test("any id may have a profile", () => {
  const site = edits.withProfile({}, "__proto__", "team", "Red");
  assert.equal(JSON.stringify(site), '{"nodes":{"__proto__":{"team":"Red"}}}');
});

test("a point near a slanting wall lands on it, and one near its end lands there", () => {
  const { shapes } = planOf(
    edits.withShape({}, "wall", 0, [
      [0, 0],
      [8, 8],
    ]),
  );
  assert.deepEqual(snapped([3.9, 4.1], shapes, [], 0.3), [4, 4]);
  assert.deepEqual(snapped([7.9, 7.8], shapes, [], 0.3), [8, 8]);
  assert.deepEqual(snapped([2, 6], shapes, [], 0.3), [2, 6]);
});
