/** @import { Message } from "./contract.js" */

/** Three heartbeats missed. A cut cable or a frozen server closes no socket. */
export const SILENCE_MS = 6000;

const FIRST_RETRY_MS = 500;

/** Short, since someone is waiting for positions and a retry costs next to nothing. */
const LAST_RETRY_MS = 3000;

/** The server's stream, reopened for ever, each time from the last event that came. */
export class Stream {
  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {string | undefined} */
  #lastEvent;
  #timer = 0;
  #retry = FIRST_RETRY_MS;
  #url;
  #listener;

  /**
   * @param {URL} url
   * @param {{message: (message: Message) => void, lost: (silent: boolean) => void}} listener
   */
  constructor(url, listener) {
    this.#url = url;
    this.#listener = listener;
  }

  /** Connects now, in place of any connection or wait. */
  open() {
    this.#close();
    const url = new URL(this.#url.href.replace(/^http/, "ws"));
    if (this.#lastEvent !== undefined) url.searchParams.set("after", this.#lastEvent);
    this.#socket = new WebSocket(url);
    this.#socket.onmessage = ({ data }) => this.#take(JSON.parse(data));
    this.#socket.onclose = () => this.#lose(false);
    this.#after(SILENCE_MS, () => this.#lose(true));
  }

  /** @param {Message} message */
  #take(message) {
    this.#retry = FIRST_RETRY_MS;
    this.#after(SILENCE_MS, () => this.#lose(true));
    // A later snapshot's last event lies beyond those that are still to be resent.
    if (message.type === "snapshot") this.#lastEvent ??= message.last_event;
    if (message.type === "events") this.#lastEvent = message.events.at(-1)?.id ?? this.#lastEvent;
    this.#listener.message(message);
  }

  /** @param {boolean} silent */
  #lose(silent) {
    this.#close();
    this.#after(this.#retry, () => this.open());
    this.#retry = Math.min(2 * this.#retry, LAST_RETRY_MS);
    this.#listener.lost(silent);
  }

  #close() {
    if (!this.#socket) return;
    this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = undefined;
  }

  /**
   * @param {number} delay in milliseconds
   * @param {() => void} action replaces the one that was waiting
   */
  #after(delay, action) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, delay);
  }
}
