// Choices that this browser remembers. Where it may store nothing, they last until the page closes.

/** @type {Map<string, string>} */
const unstored = new Map();

/** @param {string} name */
export function preference(name) {
  try {
    return unstored.get(name) ?? localStorage.getItem(`swarmloc.${name}`) ?? "";
  } catch {
    return "";
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function prefer(name, value) {
  try {
    localStorage.setItem(`swarmloc.${name}`, value);
  } catch {
    unstored.set(name, value);
  }
}
