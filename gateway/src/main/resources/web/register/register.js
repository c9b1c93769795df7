// The register as a table: search, edit, delete, and files in and out.
import { h, keyedList, setText } from "../dom.js";
import { actionForm, dialog, labelled } from "../panels/dialog.js";
import { address } from "../server/api.js";
import { polled } from "../server/poll.js";
import * as work from "../server/work.js";
import { capitalised, causeOf, counted } from "../wording.js";
import { entryEditor } from "./editor.js";
/** @import { SignIn } from "../panels/sign-in.js" */
/** @import { RegisterEntry } from "../server/work.js" */
/** @import { Page } from "../state/page.js" */

const MOST_LISTED = 200;
const MOST_FAULTS = 50;

/** It is also fetched whenever the site changes. */
const PERIOD_MS = 30_000;

/** @type {(entry: RegisterEntry) => string[]} */
const cellsOf = ({ id, name = "", team = "", kind, attributes }) => [
  id,
  name,
  team,
  kind === "unknown" ? "" : capitalised(kind),
  Object.entries(attributes)
    .map((pair) => pair.join(": "))
    .join(" · "),
];

/**
 * @param {Page} page
 * @param {SignIn} signIn
 */
export function registerDialog(page, signIn) {
  /** @type {RegisterEntry[]} */
  let entries = [];
  const latest = polled(PERIOD_MS, work.register, () => page.changed());
  const edit = entryEditor(page);
  const isAdmin = () => page.live.status?.role === "admin";
  /** @type {(entry?: RegisterEntry) => void} */
  const open = (entry) => (isAdmin() ? edit(entry) : signIn.askForAdministrator());

  const search = h("input", {
    id: "register-search",
    type: "search",
    oninput: () => page.changed(),
  });
  const file = h("input", {
    id: "register-file",
    type: "file",
    class: "unseen",
    accept: ".csv,.tsv,.txt,.json",
  });
  const [outcome, faults] = [
    h("p", { id: "register-outcome", role: "status" }),
    h("ul", { id: "register-faults", class: "error" }),
  ];
  const load = h("label", { class: "button" }, "Load a file", file);
  const tools = actionForm(
    async () => {
      const [chosen] = file.files ?? [];
      if (!chosen) return;
      setText(outcome, "");
      faults.replaceChildren();
      const { added, changed, rejected } = await work
        .loadRegister(chosen)
        .finally(() => (file.value = ""));
      setText(
        outcome,
        `${added} added, ${changed} changed, ${counted(rejected.length, "row")} refused.`,
      );
      faults.append(
        ...rejected
          .slice(0, MOST_FAULTS)
          .map(({ index, line, reason }) =>
            h("li", {}, `${line ? `Line ${line}` : `Row ${index + 1}`}: ${reason}`),
          ),
      );
    },
    h(
      "div",
      { class: "buttons wrap toolbar" },
      labelled("Search", search),
      h("button", { id: "register-add", type: "button", onclick: () => open() }, "Add"),
      load,
      h(
        "a",
        {
          class: "button",
          download: "register.csv",
          href: address("register", { format: "csv" }).href,
        },
        "Save as CSV",
      ),
    ),
  );
  file.onchange = () => tools.requestSubmit();

  const body = h("tbody", { id: "register-rows" });
  const head = h(
    "tr",
    {},
    ...["Id", "Name", "Team", "Kind", "Attributes", ""].map((text) =>
      h("th", { scope: "col" }, text),
    ),
  );
  const count = h("p", { id: "register-count", class: "note" });
  const element = dialog(
    "register",
    "Register",
    tools,
    outcome,
    faults,
    h("div", { class: "scroll" }, h("table", {}, h("thead", {}, head), body)),
    count,
  );

  /** @type {(entries: RegisterEntry[]) => void} */
  const showRows = keyedList(
    body,
    ({ id }) => id,
    (first) => {
      let entry = first;
      const cells = cellsOf(first).map(() => h("td"));
      const button = h(
        "button",
        { class: "quiet", "aria-label": `Edit ${first.id}`, onclick: () => open(entry) },
        "Edit",
      );
      return {
        element: h("tr", {}, ...cells, h("td", {}, button)),
        update(next) {
          entry = next;
          cellsOf(entry).forEach((text, i) => setText(cells[i], text));
        },
      };
    },
  );

  return {
    open() {
      element.showModal();
      page.changed();
    },
    update() {
      if (!element.open) return;
      const { value, error } = latest(page.siteTag);
      entries = value ?? entries;
      const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
      const found = entries.filter((entry) => {
        const text = cellsOf(entry).join(" ").toLowerCase();
        return words.every((word) => text.includes(word));
      });
      load.hidden = !isAdmin();
      showRows(found.slice(0, MOST_LISTED));
      const empty =
        "Nothing is listed yet. Add an entry, or load a CSV file with the columns id, name, team and kind; further columns become attributes.";
      const cut =
        found.length > MOST_LISTED
          ? `; the first ${MOST_LISTED} are shown, so search for others`
          : "";
      setText(
        count,
        error
          ? `The register is unknown: ${causeOf(error)}.`
          : value?.length === 0
            ? empty
            : `${found.length} of ${entries.length}${cut}`,
      );
    },
  };
}
