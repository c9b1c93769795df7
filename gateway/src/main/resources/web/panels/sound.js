// The sound of open alerts, and the buttons that enable and silence it.
import { byId, h, setText } from "../dom.js";
/** @import { Page } from "../state/page.js" */

/** Long enough to speak on the radio. There is no way to switch sound off for good. */
const SILENCE_MS = 60_000;

/** Each loops over `period` seconds; a note is its start, length and pitch in hertz. */
const SIGNALS = {
  sos: {
    period: 1.6,
    volume: 0.6,
    notes: [
      [0, 0.3, 960],
      [0.3, 0.3, 720],
      [0.6, 0.3, 960],
      [0.9, 0.3, 720],
    ],
  },
  alert: {
    period: 6,
    volume: 0.35,
    notes: [
      [0, 0.16, 660],
      [0.22, 0.24, 880],
    ],
  },
  offline: {
    period: 10,
    volume: 0.35,
    notes: [
      [2, 0.25, 440],
      [2.3, 0.4, 330],
    ],
  },
};

/** In seconds: a note that starts at full volume clicks. */
const FADE = 0.01;

/**
 * Starts a signal. The audio thread loops it, since a hidden tab's timers are slowed.
 * @param {AudioContext} audio
 * @param {keyof typeof SIGNALS} name
 * @param {boolean} loop
 */
function play(audio, name, loop) {
  const { period, volume, notes } = SIGNALS[name];
  const rate = audio.sampleRate;
  const buffer = audio.createBuffer(1, Math.round(period * rate), rate);
  const samples = buffer.getChannelData(0);
  for (const [start, length, pitch] of notes) {
    for (let i = 0; i < length * rate; i++) {
      const time = i / rate;
      const envelope = Math.min(1, time / FADE, (length - time) / FADE);
      samples[Math.round(start * rate) + i] =
        volume * envelope * Math.sin(2 * Math.PI * pitch * time);
    }
  }
  const source = new AudioBufferSourceNode(audio, { buffer, loop });
  source.connect(audio.destination);
  source.start();
  return source;
}

/** @param {Page} page */
export function mountSound(page) {
  const audio = new AudioContext();
  const button = byId("silence");
  const label = button.appendChild(h("span"));
  /** @type {{name: keyof typeof SIGNALS, source: AudioBufferSourceNode} | undefined} */
  let playing;
  /** @type {{until: number, alerts: Set<string>} | undefined} */
  let silenced;

  audio.onstatechange = () => page.changed();
  // A browser allows sound only after a gesture, and any will do.
  for (const gesture of ["click", "keydown"]) addEventListener(gesture, () => audio.resume());
  byId("test-sound").onclick = () => play(audio, "sos", false);
  button.onclick = () => {
    const alerts = new Set(page.live.alerts.groups().map((group) => group.events[0].id));
    silenced = silenced ? undefined : { until: performance.now() + SILENCE_MS, alerts };
    page.changed();
  };

  return () => {
    const { alerts, link, status } = page.live;
    const groups = alerts.groups();
    const lost = link !== "up" && status !== undefined;
    const urgent = groups[0]?.latest.type === "sos" ? "sos" : "alert";
    const due = groups.length > 0 ? urgent : lost ? "offline" : undefined;
    const left = silenced ? silenced.until - performance.now() : 0;
    if (!due || left <= 0 || groups.some((group) => !silenced?.alerts.has(group.events[0].id))) {
      silenced = undefined;
    }
    const allowed = audio.state === "running";
    const wanted = allowed && !silenced ? due : undefined;
    if (wanted !== playing?.name) {
      playing?.source.stop();
      playing = wanted && { name: wanted, source: play(audio, wanted, true) };
    }
    byId("enable-sound").hidden = allowed;
    button.hidden = !allowed || !due;
    setText(label, silenced ? `Silenced ${Math.ceil(left / 1000)} s` : "Silence 1 min");
  };
}
