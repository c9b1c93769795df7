// The time slider under the map, for the debrief. The live stream and its alerts go on meanwhile.
import { byId, h, setAttribute, setText } from "../dom.js";
import { icon } from "../icons.js";
import { bookmarkIn, hashOf } from "../state/bookmark.js";
import { Player } from "../state/player.js";
import { clock, day, happening } from "../wording.js";
import { exportMenu } from "./exports.js";
/** @import { SwarmEvent } from "../server/contract.js" */
/** @import { Page } from "../state/page.js" */

const SPEEDS = [1, 2, 5, 15, 60];

/** In seconds: a replay starts this long before its event, to show what led to it. */
const RUN_UP = 10;

/** More would merge on the slider anyway. The latest are kept, and every SOS. */
const MOST_MARKS = 150;

/** Browsers limit how often a page may change its address. */
const BOOKMARK_MS = 400;

/** @param {string} label */
const timeField = (label) => h("input", { type: "datetime-local", step: 1, "aria-label": label });

export class History {
  #open = false;
  #slider = h("input", { id: "slider", type: "range", step: 1, "aria-label": "Time" });
  #play = h("button", { id: "play", class: "primary" });
  #marks = h("div", { class: "marks" });
  #message = h("span", { class: "note spring", role: "status" });
  #gaps = h("p", { id: "gaps", role: "status" });
  #from = timeField("From");
  #to = timeField("To");
  /** @type {SwarmEvent[] | undefined} */
  #marked;
  /** Why the span that was typed is not the one in use. */
  #refusal = "";
  #bookmarkTimer = 0;
  #page;
  #player;
  #exports;

  /** @param {Page} page */
  constructor(page) {
    this.#page = page;
    const player = (this.#player = new Player(page));
    this.#exports = exportMenu(page, player);
    this.#play.onclick = () => player.toggle();
    this.#slider.oninput = () => player.seek(this.#slider.valueAsNumber);
    this.#from.onchange = this.#to.onchange = () => {
      const [from, to] = [this.#from, this.#to].map(
        ({ value }) => new Date(value).getTime() / 1000,
      );
      this.#refusal =
        from >= 0 && from < to
          ? ""
          : from >= to
            ? "From must be before To."
            : "Give both times in full.";
      if (this.#refusal) page.changed();
      else player.setSpan(from, to);
    };
    const speed = h(
      "select",
      { "aria-label": "Speed" },
      ...SPEEDS.map((value) => h("option", { value }, `${value}×`)),
    );
    speed.onchange = () => (player.speed = Number(speed.value));
    const latest = h("button", { onclick: () => this.#start() }, "Latest");
    byId("timeline").append(
      h(
        "div",
        { class: "buttons" },
        this.#play,
        speed,
        h("div", { class: "track" }, this.#marks, this.#slider),
      ),
      h(
        "div",
        { class: "buttons wrap" },
        this.#from,
        "to",
        this.#to,
        latest,
        this.#message,
        this.#exports.element,
      ),
      this.#gaps,
    );
    const bookmark = bookmarkIn(location.hash);
    if (bookmark) {
      this.#open = true;
      page.choose({ mode: "history", selected: bookmark.node });
      player.time = bookmark.time;
      player.setSpan(bookmark.from, bookmark.to);
    }
  }

  /** @param {number} [time] */
  #start(time) {
    this.#refusal = "";
    this.#player.open(time);
  }

  #keepBookmark() {
    if (this.#bookmarkTimer) return;
    this.#bookmarkTimer = setTimeout(() => {
      this.#bookmarkTimer = 0;
      const { from, to, time, state } = this.#player;
      const shown = this.#page.mode === "history" && state === "ready";
      const hash = shown ? hashOf({ from, to, time, node: this.#page.selected }) : "";
      if (hash !== location.hash)
        history.replaceState(null, "", hash || location.href.split("#")[0]);
    }, BOOKMARK_MS);
  }

  /** @param {SwarmEvent} event */
  replay(event) {
    this.#open = true;
    this.#page.choose({ mode: "history", selected: event.node, following: true });
    this.#start(event.time - RUN_UP);
  }

  render() {
    const player = this.#player;
    const open = this.#page.mode === "history";
    if (open && !this.#open) this.#start();
    this.#keepBookmark();
    this.#open = open;
    byId("timeline").hidden = !open;
    if (!open) {
      player.playing = false;
      return;
    }
    if (player.waiting) player.refresh();
    const ready = player.state === "ready";
    this.#play.disabled = this.#slider.disabled = !ready;
    const action = player.playing ? "Pause" : "Play";
    if (this.#play.textContent !== action)
      this.#play.replaceChildren(icon(action.toLowerCase()), action);
    Object.assign(this.#slider, { min: player.from, max: player.to, value: player.time });
    setAttribute(this.#slider, "aria-valuetext", clock(player.time));
    for (const [field, time] of /** @type {const} */ ([
      [this.#from, player.from],
      [this.#to, player.to],
    ])) {
      setAttribute(field, "aria-invalid", this.#refusal !== "");
      if (field !== document.activeElement && !this.#refusal)
        field.value = ready ? `${day(time)}T${clock(time)}` : "";
    }
    const idle =
      player.state === "empty"
        ? "Nothing is stored yet."
        : !ready || player.waiting
          ? "Loading…"
          : "";
    setText(this.#message, this.#refusal || (player.error ? `No history: ${player.error}.` : idle));
    this.#message.classList.toggle("error", this.#refusal !== "");
    this.#gaps.hidden = player.missing.length === 0;
    setText(
      this.#gaps,
      `Incomplete: tracks and exports lack what is stored on ${player.missing.join(", ")}.`,
    );
    if (player.events !== this.#marked) this.#mark((this.#marked = player.events));
    this.#exports.update();
  }

  /** @param {SwarmEvent[]} events */
  #mark(events) {
    const player = this.#player;
    const alerts = events.filter(({ alert, time }) => alert && time >= player.from);
    const marks = alerts
      .filter(({ type }, i) => type === "sos" || i >= alerts.length - MOST_MARKS)
      .map((event) => {
        const sos = event.type === "sos";
        const title = `${clock(event.time)} ${happening(event)}: ${this.#page.nameOf(event.node)}`;
        const onclick = () => {
          this.#page.choose({ selected: event.node, following: true });
          player.seek(event.time);
        };
        const attributes = {
          title,
          "aria-label": title,
          "data-type": event.type,
          tabindex: sos ? 0 : -1,
          onclick,
        };
        const mark = h("button", attributes, sos ? "SOS" : "");
        mark.style.left = `${(100 * (event.time - player.from)) / (player.to - player.from)}%`;
        return mark;
      });
    this.#marks.replaceChildren(...marks);
  }
}
