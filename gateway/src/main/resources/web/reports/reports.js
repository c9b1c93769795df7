// Reports on a span: tables here, pictures on the map, and the incident report as a file.
import { h, setText } from "../dom.js";
import { actionForm, dialog, labelled, setChoices } from "../panels/dialog.js";
import { address, refusedWith } from "../server/api.js";
import * as work from "../server/work.js";
import { alphabetical, causeOf, clock, counted, day, nameOf } from "../wording.js";
import { reportLayer } from "./layer.js";
/** @import { SiteMap } from "../map/map.js" */
/** @import { Query } from "../server/work.js" */
/** @import { Page } from "../state/page.js" */

/** @typedef {Record<string, string | number>} ReportRow */

const NAMES = {
  incident: "Incident report",
  dwell: "Dwell by zone",
  travel: "Distance and time in motion",
  heat: "Heat map",
  paths: "Paths",
};

const KINDS = { vehicle: "Vehicles", person: "People", robot: "Robots", asset: "Assets" };

/** In seconds: a shift. */
const USUAL_SPAN = 8 * 3600;

const MOST_LISTED = 500;

/** A heat map has at most about this many squares across the view, so that it stays quick to draw. */
const SQUARES = 200;

/** @param {string | number} seconds */
function hours(seconds) {
  const whole = Math.round(Number(seconds));
  const rest = [Math.floor(whole / 60) % 60, whole % 60].map((part) =>
    String(part).padStart(2, "0"),
  );
  return [Math.floor(whole / 3600), ...rest].join(":");
}

/** @type {Record<string, {headings: string[], by: string, cells: (row: ReportRow) => unknown[]} | undefined>} */
const TABLES = {
  dwell: {
    headings: ["Who", "Zone", "Visits", "Time inside"],
    by: "seconds",
    cells: (row) => [row.name ?? row.node, row.zone, row.visits, hours(row.seconds)],
  },
  travel: {
    headings: ["Who", "Distance, m", "In motion", "Tracked"],
    by: "distance",
    cells: (row) => [
      row.name ?? row.node,
      Math.round(Number(row.distance)).toLocaleString("en"),
      hours(row.moving),
      hours(row.tracked),
    ],
  },
};

/**
 * @param {Page} page
 * @param {SiteMap} map
 */
export function reportDialog(page, map) {
  const layer = reportLayer(page, map);
  const [name, who] = [h("select", { id: "report-name" }), h("select", { id: "report-who" })];
  const from = h("input", { id: "report-from", type: "datetime-local", step: 1, required: true });
  const to = h("input", { id: "report-to", type: "datetime-local", step: 1 });
  const whoField = labelled("Who", who);
  const show = h("button", { id: "report-show", class: "primary" });
  const file = h("a", { id: "report-file", class: "button" });
  const [result, note] = [
    h("div", { id: "report-result", class: "scroll" }),
    h("p", { id: "report-note", class: "note", role: "status" }),
  ];

  /** @returns {Query} */
  function query() {
    const [start, end] = [from, to].map(({ value }) =>
      value ? new Date(value).getTime() / 1000 : undefined,
    );
    const lens = map.viewport.lens();
    const cell = Math.min(1000, Math.ceil(lens.width / lens.scale / SQUARES)) || 1;
    return {
      from: start,
      to: end,
      ...(name.value !== "incident" && JSON.parse(who.value)),
      ...(name.value === "heat" && { cell }),
    };
  }

  function describe() {
    const incident = name.value === "incident";
    whoField.hidden = show.hidden = incident;
    setText(show, TABLES[name.value] ? "Show" : "Show on the map");
    setText(file, incident ? "Open the report" : "Save as CSV");
    file.href = address(`reports/${name.value}`, {
      ...query(),
      format: incident ? undefined : "csv",
    }).href;
    file.target = "_blank";
    result.replaceChildren();
    setText(note, incident ? "One page that needs nothing else. Save it with the browser." : "");
  }

  /**
   * The server sums a long span up in parts, and is asked again for as long as it gets further.
   * @param {string} chosen
   */
  async function fetched(chosen) {
    const asked = query();
    for (let progress = ""; ;) {
      try {
        return await work.report(chosen, asked);
      } catch (error) {
        if (!refusedWith(error, 503) || causeOf(error) === progress || !element.open) throw error;
        progress = causeOf(error);
        setText(note, `Working: ${progress.split(";")[0]}…`);
      }
    }
  }

  async function run() {
    const [chosen, table] = [name.value, TABLES[name.value]];
    setText(note, "Working…");
    const response = await fetched(chosen).finally(() => setText(note, ""));
    const rows = await response.json();
    const missing = response.headers.get("Swarmloc-Missing-Members");
    const lack = missing ? ` It lacks what is stored on ${missing}.` : "";
    if (rows.length === 0) {
      setText(note, `Nothing in this span.${lack}`);
    } else if (table) {
      const sorted = /** @type {ReportRow[]} */ (rows).sort(
        (a, b) => Number(b[table.by]) - Number(a[table.by]),
      );
      const lines = sorted
        .slice(0, MOST_LISTED)
        .map((row) => h("tr", {}, ...table.cells(row).map((cell) => h("td", {}, String(cell)))));
      const head = h("tr", {}, ...table.headings.map((text) => h("th", { scope: "col" }, text)));
      result.replaceChildren(h("table", {}, h("thead", {}, head), h("tbody", {}, ...lines)));
      const cut =
        rows.length > MOST_LISTED
          ? `; the first ${MOST_LISTED} are shown, and the file has all`
          : "";
      setText(note, `${counted(rows.length, "row")}${cut}.${lack}`);
    } else {
      const title = `${name.selectedOptions[0].text} · ${who.selectedOptions[0].text}${lack && " · incomplete"}`;
      layer[chosen === "heat" ? "showHeat" : "showPaths"](title, rows);
      element.close();
    }
  }

  const form = actionForm(
    run,
    h("div", { class: "fields" }, labelled("Report", name), whoField),
    h("div", { class: "fields" }, labelled("From", from), labelled("To, or empty for now", to)),
    h("div", { class: "buttons" }, show, file),
  );
  form.onchange = describe;
  const element = dialog("reports", "Reports", form, result, note);

  return {
    open() {
      const nodes = [...page.live.nodes.values()];
      const hasZones = page.plan().shapes.some(({ kind }) => kind === "zone");
      /** @type {(whom: object, words: string) => [string, string]} */
      const choice = (whom, words) => [JSON.stringify(whom), words];
      setChoices(
        name,
        Object.entries(NAMES).filter(([each]) => hasZones || each !== "dwell"),
      );
      setChoices(who, [
        choice({}, "Everyone and everything"),
        ...Object.entries(KINDS)
          .filter(([kind]) => nodes.some((node) => node.kind === kind))
          .map(([kind, words]) => choice({ kind }, words)),
        ...nodes
          .sort((a, b) => alphabetical(nameOf(a), nameOf(b)))
          .map((node) => choice({ node: node.id }, nameOf(node))),
      ]);
      const start = page.live.now() - USUAL_SPAN;
      from.value ||= `${day(start)}T${clock(start)}`;
      describe();
      element.showModal();
    },
    update: layer.update,
  };
}
