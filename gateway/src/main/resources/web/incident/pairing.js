// Makes a phone a person's node, by a QR code that opens /node.
import { h, setText } from "../dom.js";
import { actionForm, dialog, labelled, setChoices } from "../panels/dialog.js";
import * as api from "../server/api.js";
import * as work from "../server/work.js";
import { listedIn } from "../state/people.js";
import { serverUrls } from "../state/phones.js";
import { alphabetical, causeOf, clock, nameOf } from "../wording.js";
/** @import { Page } from "../state/page.js" */

/** @param {Page} page */
export function pairingDialog(page) {
  const who = h("select", { id: "pair-who" });
  const name = h("input", { id: "pair-name", maxlength: 100, autocomplete: "off" });
  const server = h("select", { id: "pair-server" });
  const [nameField, serverField] = [
    labelled("Name", name),
    labelled("This server, as the phone finds it", server),
  ];
  const picture = h("img", { id: "pair-qr", alt: "QR code of the link", width: 240, height: 240 });
  const link = h("input", { id: "pair-link", readonly: true, "aria-label": "Link" });
  const [caption, obstacle, status] = [
    h("p"),
    h("p", { class: "reason" }),
    h("p", { role: "status" }),
  ];
  const result = h("div", { class: "pairing" }, picture, caption, link);
  const unpair = h("button", { type: "button" }, "Unpair their phone");

  const describe = () => {
    nameField.hidden = who.value !== "";
    name.required = unpair.hidden = who.value === "";
    result.hidden = true;
    setText(status, "");
  };
  who.onchange = server.onchange = describe;
  link.onfocus = () => link.select();
  unpair.onclick = () =>
    work.unpairPhone(who.value).then(
      () => (describe(), setText(status, "Their phone can send no more.")),
      (error) => setText(status, `Not unpaired: ${causeOf(error)}.`),
    );

  /** A new person's id is their name, made to differ from any other. */
  async function register() {
    const taken = (/** @type {string} */ id) =>
      listedIn(page.site).has(id) || page.live.nodes.has(id);
    const words = name.value.trim();
    let id = words.replaceAll("/", " ");
    for (let number = 2; taken(id); number++) id = `${words} ${number}`;
    await work.changeEntry(id, { name: words, kind: "person" });
    who.append(h("option", { value: id }, words));
    who.value = id;
    describe();
  }

  async function pair() {
    if (who.value === "") await register();
    const { code, expires } = await work.pairPhone(who.value);
    link.value = new URL(`node#${code}`, server.value).href;
    const drawn = await api.qrCode(link.value);
    URL.revokeObjectURL(picture.src);
    picture.src = URL.createObjectURL(drawn);
    setText(
      caption,
      `For ${who.selectedOptions[0].text}: scan it with the phone's camera. It works once, until ${clock(expires)}.`,
    );
    result.hidden = false;
  }

  const show = h("button", { id: "pair", class: "primary" }, "Show the code");
  const form = actionForm(
    pair,
    obstacle,
    labelled("Whose phone", who),
    nameField,
    serverField,
    h("div", { class: "buttons wrap" }, show, unpair),
    status,
    result,
  );
  const element = dialog("pairing", "Add a phone", form);

  return {
    async open() {
      const { urls } = await api.devices().catch(() => ({ urls: [] }));
      const reachable = serverUrls(document.baseURI, urls);
      const offered = reachable.length > 0 ? reachable : [document.baseURI];
      const people = [...new Map([...listedIn(page.site), ...page.live.nodes]).values()]
        .filter(({ kind }) => kind === "person")
        .sort((a, b) => alphabetical(nameOf(a), nameOf(b)));
      setChoices(
        server,
        offered.map((url) => [url, url]),
      );
      setChoices(who, [
        ["", "Someone new"],
        ...people.map((node) => /** @type {[string, string]} */ ([node.id, nameOf(node)])),
      ]);
      form.reset();
      serverField.hidden = offered.length === 1;
      setText(
        obstacle,
        reachable.length === 0
          ? "This server listens on loopback, so only a browser on this machine can open the link. For phones, start it with --bind, --token and --tls."
          : offered[0].startsWith("https:")
            ? ""
            : "Without HTTPS a phone can call for help and confirm orders, but its browser gives no position. Start the server with --tls.",
      );
      describe();
      element.showModal();
    },
  };
}
