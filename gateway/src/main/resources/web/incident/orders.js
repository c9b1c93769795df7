// Giving an order, and watching who confirms it.
import { h, keyedList, setAttribute, setText } from "../dom.js";
import { actionForm, dialog, labelled, setChoices } from "../panels/dialog.js";
import { notice } from "../panels/notice.js";
import { polled } from "../server/poll.js";
import * as work from "../server/work.js";
import { alphabetical, causeOf, clock, nameOf, orderWords } from "../wording.js";
/** @import { SignIn } from "../panels/sign-in.js" */
/** @import { SwarmNode } from "../server/contract.js" */
/** @import { Order } from "../server/work.js" */
/** @import { Page } from "../state/page.js" */

const PERIOD_MS = 1000;

/** In seconds: as long as the server keeps and offers an order. */
const KEPT = 30 * 86_400;

/** In seconds: for so long an order that waits for nobody stays on the board. */
const LINGER = 900;

/** In milliseconds. The second half of a double tap must not send an evacuation. */
const SECOND_THOUGHT_MS = 700;

const MOST_NAMED = 20;

/**
 * The second step of every order: to whom, and what it says.
 * @param {() => void} sent
 */
function orderDialog(sent) {
  let type = "";
  const to = h("select", { id: "order-to" });
  const text = h("input", { id: "order-text", maxlength: 500, autocomplete: "off" });
  const send = h("button", { id: "send-order" });
  const warning = h(
    "p",
    { class: "reason" },
    "Every device that gets this order tells its wearer to leave at once.",
  );
  const give = async () => {
    await work.giveOrder({ type, text: text.value, ...JSON.parse(to.value) });
    element.close();
    sent();
  };
  const form = actionForm(
    give,
    warning,
    labelled("To", to),
    labelled("Text", text),
    h("div", { class: "buttons" }, send),
  );
  const element = dialog("order", "Give an order", form);

  /** @type {(chosen: string, people: SwarmNode[]) => void} */
  return (chosen, people) => {
    type = chosen;
    const evacuate = type === "evacuate";
    const teams = [...new Set(people.flatMap(({ team }) => team ?? []))].sort(alphabetical);
    /** @type {(whom: object, words: string) => [string, string]} */
    const choice = (whom, words) => [JSON.stringify(whom), words];
    setChoices(to, [
      choice({}, "Every person"),
      ...teams.map((team) => choice({ team }, `Team ${team}`)),
      ...people
        .toSorted((a, b) => alphabetical(nameOf(a), nameOf(b)))
        .map((node) => choice({ nodes: [node.id] }, nameOf(node))),
    ]);
    form.reset();
    text.required = type === "message";
    text.placeholder = text.required ? "" : "Optional";
    warning.hidden = !evacuate;
    send.className = evacuate ? "danger" : "primary";
    setText(send, evacuate ? "Order the evacuation" : `Send: ${orderWords(type)}`);
    send.disabled = evacuate;
    setTimeout(() => (send.disabled = false), SECOND_THOUGHT_MS);
    element.showModal();
    if (text.required) text.focus();
  };
}

/**
 * @param {Page} page
 * @param {SignIn} signIn
 */
export function orderBoard(page, signIn) {
  /** @type {SwarmNode[]} */
  let crew = [];
  const latest = polled(
    PERIOD_MS,
    () => work.orders(page.live.now() - KEPT),
    () => page.changed(),
  );
  const ask = orderDialog(() => page.changed());
  /** @type {(type: string, action: () => void) => void} */
  const ifAllowed = (type, action) =>
    type === "evacuate" && page.live.status?.role !== "admin"
      ? signIn.askForAdministrator()
      : action();
  const buttons = ["evacuate", "check-in", "message"].map((type) =>
    h(
      "button",
      { "data-order": type, onclick: () => ifAllowed(type, () => ask(type, crew)) },
      orderWords(type),
    ),
  );
  const [list, trouble] = [h("ul", { id: "orders" }), h("p", { class: "error" })];

  /** @type {(ids: string[]) => string} */
  const names = (ids) =>
    ids
      .slice(0, MOST_NAMED)
      .map((id) => page.nameOf(id))
      .join(", ") + (ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : "");

  /** @param {Order} first */
  function row({ id, type, time, text = "" }) {
    const [tally, waiting, confirmed] = [
      h("b"),
      h("p", { class: "waiting" }),
      h("p", { class: "note" }),
    ];
    const withdraw = h("button", { class: "link" }, "Withdraw");
    withdraw.onclick = () =>
      ifAllowed(type, () =>
        work.withdrawOrder(id).catch((error) => notice(`Not withdrawn: ${causeOf(error)}`)),
      );
    const title = h(
      "span",
      { class: "spring" },
      h("strong", {}, orderWords(type)),
      ` ${clock(time)}`,
    );
    const element = h(
      "li",
      { "data-type": type },
      h("div", { class: "buttons" }, title, withdraw),
      h("p", {}, text),
      tally,
      waiting,
      confirmed,
    );
    return {
      element,
      /** @param {Order} order */
      update(order) {
        const all = order.waiting.length + order.confirmed.length;
        const open = isOpen(order);
        setText(
          tally,
          `${order.confirmed.length} of ${all} confirmed${order.withdrawn_at ? " · withdrawn" : ""}`,
        );
        setText(waiting, open ? `Waiting: ${names(order.waiting)}` : "");
        setText(
          confirmed,
          order.confirmed.length > 0 ? `Confirmed: ${names(order.confirmed)}` : "",
        );
        setAttribute(element, "data-late", open && page.live.now() - time > order.within);
        withdraw.hidden = !open;
      },
    };
  }
  const showOrders = keyedList(list, (order) => order.id, row);

  return {
    element: h(
      "div",
      { class: "group" },
      h("div", { id: "order-buttons" }, ...buttons),
      list,
      trouble,
    ),
    /** @param {SwarmNode[]} people */
    update(people) {
      crew = people;
      buttons.forEach((button) => (button.disabled = people.length === 0));
      const { value, error } = latest();
      setText(trouble, error ? `Confirmations are unknown: ${error}.` : "");
      if (value)
        showOrders(
          value.filter((order) => isOpen(order) || page.live.now() - order.time < LINGER).reverse(),
        );
    },
  };
}

/** @type {(order: Order) => boolean} */
const isOpen = (order) => order.waiting.length > 0 && order.withdrawn_at === undefined;
