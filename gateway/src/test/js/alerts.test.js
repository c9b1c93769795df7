import assert from "node:assert/strict";
import { test } from "node:test";
import { Alerts } from "../../main/resources/web/state/alerts.js";

const alert = (id, type, node = "p1") => ({
  id,
  type,
  node,
  time: 100,
  alert: true,
  acknowledged: false,
});
const answered = (event) => ({ ...event, acknowledged: true, acknowledged_at: 110 });
const openIds = (alerts) => alerts.groups().map((group) => group.events.map(({ id }) => id));

test("an SOS comes first, and repeats fold into one", () => {
  const alerts = new Alerts();
  alerts.take([alert("1", "lost"), alert("2", "sos"), alert("3", "sos"), alert("2", "sos")]);
  assert.deepEqual(openIds(alerts), [["2", "3"], ["1"]]);
});

test("an event that comes again after its acknowledgement stays acknowledged", () => {
  const alerts = new Alerts();
  alerts.take([answered(alert("1", "sos")), alert("1", "sos")]);
  assert.deepEqual(openIds(alerts), []);
});

test("a snapshot reopens an alert whose acknowledgement the server has lost", () => {
  const alerts = new Alerts();
  alerts.take([answered(alert("1", "sos")), alert("2", "still")]);
  alerts.replace([alert("1", "sos")], [alert("1", "sos")]);
  assert.deepEqual(openIds(alerts), [["1"]]);
});

test("an acknowledged SOS marks its node until it is resolved, whatever else happens", () => {
  const alerts = new Alerts();
  alerts.take([answered(alert("1", "sos")), alert("2", "still")]);
  alerts.take(
    Array.from({ length: 5000 }, (_, i) => ({
      id: `j${i}`,
      type: "joined",
      node: `n${i}`,
      time: 200,
    })),
  );
  assert.equal(alerts.flags().get("p1").event.type, "sos");
  assert.equal(alerts.answeredCalls().length, 1);
  alerts.take([{ ...answered(alert("1", "sos")), resolved: true }, answered(alert("1", "sos"))]);
  assert.equal(alerts.flags().get("p1").event.type, "still");
  assert.deepEqual(alerts.answeredCalls(), []);
  assert.ok(alerts.log().length <= 2000);
});
