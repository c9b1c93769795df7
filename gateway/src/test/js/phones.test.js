import assert from "node:assert/strict";
import { test } from "node:test";
import { APPS, ingestUrl, serverUrls } from "../../main/resources/web/state/phones.js";

test("a phone is never sent to loopback, and tries first the way that the browser came", () => {
  const reported = ["http://192.0.2.7:8080/"];
  assert.deepEqual(serverUrls("http://localhost:8080/", reported), reported);
  assert.deepEqual(serverUrls("http://[::1]:8080/", []), []);
  assert.deepEqual(serverUrls("https://crew.example/map/?x", reported), [
    "https://crew.example/map/",
    ...reported,
  ]);
});

test("a name and a token stay one value each", () => {
  assert.equal(
    ingestUrl(APPS["Sensor Logger on an iPhone"], "http://h/", "A & B", "a+b#"),
    "http://h/ingest/sensor-logger?node=A%20%26%20B&axes=ios&token=a%2Bb%23",
  );
});
