// The browser's position, or in plain words why there is none.

/** In milliseconds: an older position is not sent, since the server would take it for the present. */
const FRESH_MS = 4000;

/** Android's accuracy is the radius that holds 68%. Others claim 95% for it, so this errs wide. */
const SIGMAS_PER_ACCURACY = 1.5;

const OPTIONS = { enableHighAccuracy: true, maximumAge: 0, timeout: 20_000 };

export class Locator {
  /** Why there is no position; empty if there is one. */
  obstacle = "Waiting for a position…";

  /** @type {{coords: GeolocationCoordinates, at: number, sent: boolean} | undefined} */
  #latest;
  #asking = false;
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  start() {
    if (!isSecureContext) {
      this.obstacle =
        "No position: a browser gives it only over HTTPS. Ask for an https:// link. SOS and orders still work.";
    } else if (!navigator.geolocation) {
      this.obstacle = "No position: this browser gives none. SOS and orders still work.";
    } else {
      navigator.geolocation.watchPosition(this.#take, this.#fail, OPTIONS);
    }
  }

  /** @type {PositionCallback} */
  #take = ({ coords }) => {
    this.#latest = { coords, at: Date.now(), sent: false };
    this.#asking = false;
    this.obstacle = "";
    this.#changed();
  };

  /** @type {PositionErrorCallback} */
  #fail = (error) => {
    this.#asking = false;
    this.obstacle =
      error.code === error.PERMISSION_DENIED
        ? "No position: this page needs permission to use your location. Allow it in the browser's settings for this site. SOS and orders still work."
        : "No position: the phone cannot find one here. Is location switched on?";
    this.#changed();
  };

  get accuracy() {
    return this.#latest?.coords.accuracy ?? 0;
  }

  /** A fresh position as a row, each only once. A phone at rest reports none unasked, so it is asked. */
  takeRow() {
    const latest = this.#latest;
    if (latest && !latest.sent && Date.now() - latest.at < FRESH_MS) {
      latest.sent = true;
      const { latitude: lat, longitude: lon, accuracy } = latest.coords;
      return { type: "fix", lat, lon, sigma: Math.max(1, accuracy / SIGMAS_PER_ACCURACY) };
    }
    if (!this.#asking && isSecureContext) {
      this.#asking = true;
      navigator.geolocation?.getCurrentPosition(this.#take, this.#fail, OPTIONS);
    }
    return undefined;
  }
}
