import assert from "node:assert/strict";
import { test } from "node:test";
import { Stream } from "../../main/resources/web/server/stream.js";

/** A stream over sockets that the test speaks through, on the test's clock. */
function opened({ mock }) {
  const [sockets, losses] = [[], []];
  mock.timers.enable({ apis: ["setTimeout"] });
  globalThis.WebSocket = class {
    constructor(url) {
      this.url = url.href;
      sockets.push(this);
    }
    say(message) {
      this.onmessage({ data: JSON.stringify(message) });
    }
    close() {}
  };
  new Stream(new URL("https://map.test/stream"), {
    message() {},
    lost: (silent) => losses.push(silent),
  }).open();
  const drop = () => {
    sockets.at(-1).onclose();
    mock.timers.tick(3000);
    return sockets.at(-1);
  };
  return { socket: sockets[0], losses, drop };
}

test("it resumes after the last event that came, not after a later snapshot's", (context) => {
  const { socket, drop } = opened(context);
  socket.say({ type: "snapshot", last_event: "e1" });
  const second = drop();
  assert.equal(second.url, "wss://map.test/stream?after=e1");
  second.say({ type: "snapshot", last_event: "e9" });
  second.say({ type: "events", events: [{ id: "e2" }, { id: "e3" }] });
  second.say({ type: "acknowledged", events: [{ id: "e1" }] });
  const third = drop();
  assert.equal(third.url, "wss://map.test/stream?after=e3");
  third.say({ type: "snapshot", last_event: "e9" });
  assert.equal(drop().url, "wss://map.test/stream?after=e3");
});

test("six seconds of silence are a lost connection, though the socket stays open", (context) => {
  const { socket, losses } = opened(context);
  context.mock.timers.tick(5000);
  socket.say({ type: "heartbeat" });
  context.mock.timers.tick(5999);
  assert.deepEqual(losses, []);
  context.mock.timers.tick(1);
  assert.deepEqual(losses, [true]);
});
