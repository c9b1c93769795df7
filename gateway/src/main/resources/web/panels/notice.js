import { byId } from "../dom.js";

/**
 * Says that something the user asked for has failed, until they dismiss it. No text takes it away.
 * @param {string} text
 */
export function notice(text) {
  byId("notice").hidden = text === "";
  byId("notice-text").textContent = text;
  byId("dismiss").onclick = () => notice("");
}
