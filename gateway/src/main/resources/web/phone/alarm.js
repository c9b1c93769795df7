// Sound and vibration for an order, and a screen that stays on.

/** In hertz and seconds: three beeps where the ear is keenest. */
const PITCH = 2600;
const BEEP = 0.18;
const STARTS = [0, 0.3, 0.6];

export class Alarm {
  /** @type {AudioContext | undefined} */
  #audio;
  /** @type {WakeLockSentinel | undefined} */
  #lock;

  /** A browser allows sound only after a tap. */
  get silent() {
    return this.#audio?.state !== "running";
  }

  /** Call it from a tap. */
  async arm() {
    this.#audio ??= new AudioContext();
    await this.#audio.resume();
  }

  async stayAwake() {
    if (this.#lock?.released === false || document.hidden) return;
    // It is refused on a low battery, and the page then asks the user to keep the screen on.
    this.#lock = await navigator.wakeLock?.request().catch(() => undefined);
  }

  ring() {
    const audio = this.#audio;
    if (!audio || this.silent) return;
    navigator.vibrate?.([300, 100, 300]);
    for (const start of STARTS) {
      const tone = new OscillatorNode(audio, { type: "square", frequency: PITCH });
      tone.connect(audio.destination);
      tone.start(audio.currentTime + start);
      tone.stop(audio.currentTime + start + BEEP);
    }
  }
}
