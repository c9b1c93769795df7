import * as api from "../server/api.js";
import { loadReel } from "../server/archive.js";
import { causeOf } from "../wording.js";
import { REMEMBERED, sceneAt } from "./past.js";
/** @import { SwarmEvent } from "../server/contract.js" */
/** @import { Page } from "./page.js" */
/** @import { Reel } from "./past.js" */

/** As often as the live stream moves the map. */
const FRAME_MS = 200;

const RETRY_MS = 3000;

/** In seconds: what the slider spans at first. Over days, one pixel would be minutes. */
const FIRST_SPAN = 3600;

/** In seconds: how far past the last stored point the slider may go. */
const AFTERMATH = 120;

/** The server's default limit, asked for each type so that routine events crowd out no alert. */
const MOST_EVENTS = 1000;
const EVENT_TYPES = ["joined", "left", "sos", "still", "lost", "zone-enter", "zone-exit"];

/** @type {Reel} */
const NO_REEL = { from: 0, to: 0, step: 1, tracks: new Map() };

/** A moment of the past that can be moved and played, with the stored tracks around it. */
export class Player {
  from = 0;
  to = 0;
  time = 0;
  speed = 1;
  playing = false;
  /** @type {"loading" | "empty" | "ready"} */
  state = "loading";
  /** @type {string | undefined} */
  error;
  /** @type {string[]} The servers whose part of the tracks could not be had. */
  missing = [];
  /** @type {SwarmEvent[]} Alerts, joins and leaves up to `to`, oldest first. */
  events = [];
  /** @type {Reel[]} The reel in use, and the next one. */
  #reels = [];
  #fetching = false;
  #retryAt = 0;
  /** Counts changes of the span, so that a late answer for an earlier one is dropped. */
  #epoch = 0;
  #page;

  /** @param {Page} page */
  constructor(page) {
    this.#page = page;
    setInterval(() => this.playing && this.#advance(), FRAME_MS);
  }

  /**
   * Starts at a time, or at the end of what is stored.
   * @param {number} [time]
   */
  async open(time) {
    const epoch = ++this.#epoch;
    Object.assign(this, { state: "loading", playing: false, error: undefined, events: [] });
    this.time = time ?? this.#page.live.now();
    this.#show(NO_REEL);
    try {
      const { from, to: last, missing } = await api.historySpan();
      if (epoch !== this.#epoch) return;
      this.missing = missing;
      this.state = "empty";
      if (from === undefined || last === undefined) return;
      // A silence, and the alert that it raises, come after the last stored point.
      const to = Math.max(last, Math.min(this.#page.live.now(), last + AFTERMATH));
      const end = Math.max(from, Math.min(to, (time ?? to) + FIRST_SPAN / 2));
      this.time = time ?? Math.ceil(end);
      await this.setSpan(Math.floor(Math.max(from, end - FIRST_SPAN)), Math.ceil(end));
    } catch (error) {
      this.error = causeOf(error);
    } finally {
      this.#page.changed();
    }
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  async setSpan(from, to) {
    const epoch = ++this.#epoch;
    Object.assign(this, { from, to, state: "ready" });
    this.#reels = [];
    if (!this.#page.past) this.#show(NO_REEL);
    this.seek(this.time);
    try {
      const answers = await Promise.all(
        EVENT_TYPES.map((type) =>
          api.events({ from: from - REMEMBERED, to, type, limit: MOST_EVENTS }),
        ),
      );
      if (epoch !== this.#epoch) return;
      this.events = answers
        .flat()
        .filter(({ alert, type }) => alert || type === "joined" || type === "left")
        .sort((a, b) => a.time - b.time);
    } catch (error) {
      this.error = causeOf(error);
    }
    this.seek(this.time);
  }

  /** Whether the map still shows another moment, while this one is fetched. */
  get waiting() {
    return this.state === "ready" && !this.#reelAt(this.time);
  }

  /** @param {number} time */
  seek(time) {
    this.time = Math.min(this.to, Math.max(this.from, time));
    this.refresh();
    this.#page.changed();
  }

  toggle() {
    this.playing = !this.playing;
    this.seek(this.playing && this.time >= this.to ? this.from : this.time);
  }

  /** Shows the current moment, and fetches what it or the next few seconds will need. */
  refresh() {
    if (this.state !== "ready") return;
    const reel = this.#reelAt(this.time);
    if (!reel) {
      this.#fetch(this.time);
      return;
    }
    this.#show(reel);
    const nearEnd = this.time > (reel.from + reel.to) / 2 && reel.to < this.to;
    if (this.playing && nearEnd && this.#reels.at(-1) === reel) this.#fetch(reel.to);
  }

  #advance() {
    if (this.waiting) return;
    this.playing = this.time < this.to;
    this.seek(this.time + (this.speed * FRAME_MS) / 1000);
  }

  /** In seconds: points closer than a frame apart would never be seen. */
  #step() {
    return Math.max(1, Math.floor((this.speed * FRAME_MS) / 1000));
  }

  /** @param {number} time */
  #reelAt(time) {
    return this.#reels.find(
      ({ from, to, step }) => from <= time && time <= to && step <= this.#step(),
    );
  }

  /** @param {Reel} reel */
  #show(reel) {
    const known = { nodes: this.#page.live.nodes, events: this.events, plan: this.#page.plan() };
    this.#page.past = sceneAt(this.time, reel, known);
  }

  /** @param {number} time */
  async #fetch(time) {
    if (this.#fetching || performance.now() < this.#retryAt) return;
    this.#fetching = true;
    const epoch = this.#epoch;
    try {
      const nodeCount = Math.max(this.#page.live.nodes.size, this.#reels[0]?.tracks.size ?? 0);
      const reel = await loadReel(time, this.#step(), nodeCount);
      if (epoch === this.#epoch) this.#reels = [...this.#reels.slice(-1), reel];
      this.missing = reel.missing;
      this.error = undefined;
    } catch (error) {
      this.error = causeOf(error);
      this.#retryAt = performance.now() + RETRY_MS;
    }
    this.#fetching = false;
    this.seek(this.time);
  }
}
