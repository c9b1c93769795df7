// The page /node: this browser as one node. It sends its position, calls for help and confirms orders.
import { byId, setAttribute, setText } from "../dom.js";
import { refusedWith } from "../server/api.js";
import { capitalised, causeOf, clock, orderWords } from "../wording.js";
import { Alarm } from "./alarm.js";
import { Locator } from "./position.js";
import { keep, kept, pair, send, state } from "./session.js";
/** @import { OfferedOrder } from "../server/work.js" */

const PERIOD_MS = 1000;
const RING_PERIOD_MS = 2000;

/** In milliseconds. The second half of a double tap must not confirm the next order unread. */
const SETTLE_MS = 700;

const alarm = new Alarm();
const locator = new Locator(render);

/** @type {OfferedOrder[]} */
let offered = [];
let unpaired =
  "This phone is not paired. Scan the QR code that the commander shows under Crew, Add a phone.";
let connected = false;
let refusal = "";
let sosWords = "";
let settled = 0;
let started = false;
let signingOff = false;

/** An evacuation goes before all else. */
function waiting() {
  const urgency = (/** @type {OfferedOrder} */ { type }) => Number(type === "evacuate");
  return offered
    .filter(({ id }) => !kept.confirmed?.includes(id))
    .sort((a, b) => urgency(b) - urgency(a));
}

function render() {
  const [order, ...more] = waiting();
  byId("paired").hidden = !kept.token;
  byId("unpaired").hidden = Boolean(kept.token);
  setText(
    byId("unpaired"),
    (kept.sos ? "Your SOS has NOT been sent. Call for help another way. " : "") + unpaired,
  );
  setText(byId("who"), (kept.token && (kept.name ?? kept.node)) || "swarmloc");
  setText(byId("link"), !kept.token ? "" : connected ? "Connected" : "No connection");
  setAttribute(byId("link"), "class", connected ? "" : "caution");
  const trouble =
    locator.obstacle || refusal || (connected ? "" : "Your position is not getting through.");
  setText(
    byId("position"),
    trouble || `Sending your position, good to ${Math.ceil(locator.accuracy)} m.`,
  );
  setAttribute(byId("position"), "class", trouble ? "warning" : "");
  byId("sound").hidden = !alarm.silent;
  setText(byId("sos-state"), kept.sos ? "SOS not delivered yet. Trying again…" : sosWords);
  setAttribute(byId("sos-state"), "class", kept.sos ? "warning" : "");
  setText(byId("sign-off"), signingOff ? "Tap again to sign off" : "Sign off");
  byId("order").hidden = !order;
  byId("state").hidden = Boolean(order);
  if (!order) return;
  setAttribute(byId("order"), "data-type", order.type);
  setText(byId("order-type"), orderWords(order.type));
  setText(byId("order-text"), order.text ?? "");
  setText(
    byId("order-more"),
    `Given at ${clock(order.time)}${more.length > 0 ? ` · ${more.length} more` : ""}`,
  );
}

/**
 * Runs a task again and again while the phone is paired. Each has its own turn, so that a request
 * that hangs holds up no other.
 * @param {() => Promise<unknown>} task
 * @returns {() => void} runs it at once, unless it is running
 */
function repeated(task) {
  let busy = false;
  const run = async () => {
    const { token } = kept;
    if (busy || !token) return;
    busy = true;
    await task().catch((error) => {
      connected = false;
      if (!refusedWith(error, 401) || token !== kept.token) return;
      unpaired = `${capitalised(causeOf(error))}.`;
      keep({ token: undefined });
    });
    busy = false;
    render();
  };
  setInterval(run, PERIOD_MS);
  return run;
}

// Each try carries the time of the press, by which the server knows it for the same call.
const callForHelp = repeated(async () => {
  const time = kept.sos;
  if (!time) return;
  await send({ type: "sos", time });
  sosWords = `SOS delivered at ${clock(Date.now() / 1000)}.`;
  keep({ sos: undefined });
});

const exchangeOrders = repeated(async () => {
  const { name, orders } = await state();
  connected = true;
  offered = orders;
  // A confirmation is sent for as long as the server still offers its order.
  keep({
    name,
    confirmed: kept.confirmed?.filter((id) => orders.some((order) => order.id === id)),
  });
  for (const order of kept.confirmed ?? []) await send({ type: "confirm", order });
});

repeated(async () => {
  alarm.stayAwake();
  const fix = locator.takeRow();
  try {
    // With no position it still says that it is there, or it would be reported lost.
    await send(fix ?? { type: "join" });
    if (fix) refusal = "";
  } catch (error) {
    if (!refusedWith(error, 400)) throw error;
    refusal = `The server refuses your position: ${causeOf(error)}. SOS and orders still work.`;
  }
});

byId("sos").onclick = () => {
  keep({ sos: kept.sos ?? Date.now() / 1000 });
  render();
  callForHelp();
};

byId("confirm").onclick = () => {
  const [order] = waiting();
  if (!order || performance.now() < settled) return;
  settled = performance.now() + SETTLE_MS;
  keep({ confirmed: [...(kept.confirmed ?? []), order.id] });
  render();
  exchangeOrders();
};

byId("sign-off").onblur = () => (signingOff = false);
byId("sign-off").onclick = async () => {
  signingOff = !signingOff;
  if (!signingOff && !kept.sos) {
    const { token } = kept;
    const sent = send({ type: "leave" });
    unpaired = "You have signed off. To join again, scan a new code.";
    keep({ token: undefined });
    await sent.catch(() => keep({ token }));
  }
  render();
};

/** The code leaves the address once it is spent, and is tried again while the server is silent. */
async function begin() {
  const code = location.hash.slice(1);
  if (code) {
    try {
      await pair(code);
    } catch (error) {
      unpaired = `Not paired: ${causeOf(error)}.`;
      if (!refusedWith(error, 401)) {
        setTimeout(begin, 2 * PERIOD_MS);
        render();
        return;
      }
    }
    history.replaceState(null, "", location.pathname);
  }
  if (kept.token && !started) {
    started = true;
    locator.start();
  }
  render();
  exchangeOrders();
}

addEventListener("click", () => alarm.arm().then(render));
addEventListener("hashchange", begin);
setInterval(() => kept.token && waiting().length > 0 && alarm.ring(), RING_PERIOD_MS);
begin();
