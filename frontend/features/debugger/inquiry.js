/** @import { Actions } from "../../core/actions.js" */
/** @import { ApiError } from "../../core/api.js" */
import { button, fill, h } from "../../lib/dom.js";

// Aborting a request ends its worker, which is slow to replace; a quick one is left to finish.
const GRACE_MS = 2000;
/** Only one at a time is, since the server limits its searches. @type {AbortController | null} */
let lingering = null;

/**
 * A question to the server, and what has come of it.
 * @template Value
 */
export class Inquiry {
  /** @type {Value | null} */
  value = null;
  /** Why there is no answer, once it is known that none will come. */
  failure = "";
  #ask;
  #actions;
  #changed;
  #request = new AbortController();
  #timer = 0;
  #asking = false;
  #doing;
  #stage = h("span");
  #waiting = h(
    "p",
    { class: "waiting" },
    this.#stage,
    button("Cancel", () => this.cancel()),
  );

  /**
   * @param {string} doing What the user is told meanwhile.
   * @param {(signal: AbortSignal, progress: (stage: string) => void) => Promise<Value>} ask
   * @param {{actions: Actions, changed: () => void, delay?: number}} options
   */
  constructor(doing, ask, { actions, changed, delay = 0 }) {
    this.#doing = doing;
    this.#ask = ask;
    this.#actions = actions;
    this.#changed = changed;
    fill(this.#stage, `${doing}…`);
    this.#timer = setTimeout(() => this.#start(), delay);
  }

  /** What stands in for the answer: the wait, or the failure. */
  get placeholder() {
    if (this.value) return null;
    if (!this.failure) return this.#waiting;
    const again = button("Try again", () => this.#retry());
    return h("p", { class: "waiting failed" }, h("span", {}, this.failure), again);
  }

  cancel() {
    clearTimeout(this.#timer);
    this.#request.abort();
    this.failure = "Cancelled.";
    this.#changed();
  }

  /** Nobody wants the answer any more. */
  abandon() {
    clearTimeout(this.#timer);
    this.#changed = () => {};
    this.#retry = () => {};
    if (!this.#asking) return;
    lingering?.abort();
    lingering = this.#request;
    setTimeout(() => this.#request.abort(), GRACE_MS);
  }

  #retry = () => {
    if (!this.failure) return;
    this.failure = "";
    this.#request = new AbortController();
    fill(this.#stage, `${this.#doing}…`);
    this.#start();
    this.#changed();
  };

  async #start() {
    const { signal } = this.#request;
    this.#asking = true;
    try {
      this.value = await this.#ask(signal, (stage) =>
        fill(this.#stage, `${this.#doing}. ${stage}…`),
      );
    } catch (error) {
      if (signal.aborted) return;
      const { message, lost } = /** @type {ApiError} */ (error);
      this.failure = message;
      if (lost) this.#actions.fail(this.#doing, error, () => this.#retry());
    }
    this.#asking = false;
    this.#changed();
  }
}
