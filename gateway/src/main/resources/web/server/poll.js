import { causeOf } from "../wording.js";

/**
 * The latest answer to a question that is asked again for as long as a panel reads it.
 * @template T
 * @param {number} periodMs
 * @param {(key: string) => Promise<T>} ask
 * @param {() => void} answered
 * @returns {(key?: string) => {value?: T, error?: string}}
 */
export function polled(periodMs, ask, answered) {
  /** @type {{key: string, due: number, value?: T, error?: string} | undefined} */
  let latest;
  return (key = "") => {
    // An answer from when the panel was last open would pass for the present.
    const outdated = latest && performance.now() > latest.due + periodMs;
    if (latest?.key !== key || outdated) latest = { key, due: 0 };
    const asked = latest;
    if (performance.now() >= asked.due) {
      asked.due = Infinity;
      ask(key)
        .then(
          (value) => Object.assign(asked, { value, error: undefined }),
          (error) => Object.assign(asked, { value: undefined, error: causeOf(error) }),
        )
        .then(() => {
          asked.due = performance.now() + periodMs;
          answered();
        });
    }
    return asked;
  };
}
