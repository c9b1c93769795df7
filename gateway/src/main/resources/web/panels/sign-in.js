import { byId, typed } from "../dom.js";
import * as api from "../server/api.js";
import { capitalised, causeOf } from "../wording.js";

/** The dialog that swaps a token for a session. */
export class SignIn {
  /** Whether the server shows nothing until someone signs in. */
  demanded = false;
  #dialog = typed("sign-in", HTMLDialogElement);
  #token = typed("token", HTMLInputElement);
  #signedIn;

  /** @param {() => void} signedIn */
  constructor(signedIn) {
    this.#signedIn = signedIn;
    byId("sign-in-cancel").onclick = () => this.#dialog.close();
    this.#dialog.oncancel = (event) => this.demanded && event.preventDefault();
    byId("sign-in-form").onsubmit = (event) => {
      event.preventDefault();
      this.#submit();
    };
  }

  demand() {
    this.#open(
      true,
      "This server needs a token. Ask its operator for one to view or to administer.",
    );
  }

  askForAdministrator() {
    this.#open(false, "Changing the site needs the token to administer.");
  }

  /** Closes a demand that no longer holds, as when another tab has signed in. */
  admitted() {
    if (this.demanded) this.#dialog.close();
    this.demanded = false;
  }

  /**
   * @param {boolean} demanded
   * @param {string} why
   */
  #open(demanded, why) {
    this.demanded = demanded;
    byId("sign-in-why").textContent = why;
    byId("sign-in-cancel").hidden = demanded;
    if (this.#dialog.open) return;
    byId("sign-in-error").textContent = "";
    this.#dialog.showModal();
  }

  async #submit() {
    try {
      await api.signIn(this.#token.value.trim(), this.demanded ? "view" : "admin");
      this.#token.value = "";
      this.#dialog.close();
      this.#signedIn();
    } catch (error) {
      byId("sign-in-error").textContent = capitalised(causeOf(error));
      this.#token.select();
    }
  }
}
