/** @import { ApiError } from "../../core/api.js" */
/** @import { AcCheck } from "./types.js" */
import { json } from "../../core/api.js";
import { Store } from "../../core/store.js";

/** @typedef {{check: AcCheck | null, error: ApiError | null}} CheckState */

/**
 * The AC check of one configuration. Asking about another drops the answer, or the wait for it.
 * @extends {Store<CheckState>}
 */
export class Check extends Store {
  /** @type {{network?: string, open?: string[]}} */
  #request = {};
  #abort = new AbortController();

  constructor() {
    super({ check: null, error: null });
  }

  /** @param {string} [network] None, to ask nothing. @param {string[]} [open] */
  ask(network, open) {
    if (network === this.#request.network && open === this.#request.open) return;
    this.#request = { network, open };
    this.again();
  }

  async again() {
    this.#abort.abort();
    this.#abort = new AbortController();
    const { signal } = this.#abort;
    this.update({ check: null, error: null });
    if (!this.#request.network) return;
    const answer = await json("api/ac", this.#request, signal).then(
      (check) => ({ check }),
      (error) => ({ error }),
    );
    if (!signal.aborted) this.update(answer);
  }
}
