import { Store } from "../core/store.js";
import { eventsOf } from "./stream.js";

export const TIME_LIMIT = 20;
export const UNASKED_SECONDS = 3;
const MOST_KEPT = 40;
const MOST_SMALL_LOOPS = 10;
const MOST_SMALL_LINES = 100;

/**
 * The last event of `api/optimum`.
 * @typedef {object} Optimum
 * @property {"optimal" | "best_found" | "infeasible" | "unknown"} status
 * @property {number | null} cost
 * @property {number} lower_bound
 * @property {string[]} open
 * @property {string[]} closed
 * @property {Record<string, number>} flows
 * @property {number} seconds
 * @property {string} sentence
 */

/**
 * @typedef {object} SearchState
 * @property {boolean} running
 * @property {{stage: string, cost?: number | null, lower_bound?: number, seconds?: number} | null} progress
 * @property {Optimum | null} result The best answer so far; a longer search may replace it.
 * @property {string | null} error
 * @property {boolean} cancelled
 */

/** @type {SearchState} */
const IDLE = { running: false, progress: null, result: null, error: null, cancelled: false };

/** Whether more time could change nothing. @param {Optimum | null} result */
export function isProved(result) {
  return result?.status === "optimal" || result?.status === "infeasible";
}

/** Whether a network's optimum is quick enough to find unasked. @param {{m: number, basis_size: number}} start */
export function isSmall({ m, basis_size }) {
  return m === basis_size || (m <= MOST_SMALL_LINES && m - basis_size <= MOST_SMALL_LOOPS);
}

/**
 * The search for one network's optimum. Watch it like any store.
 * @extends {Store<SearchState>}
 */
export class Search extends Store {
  /** Of the last search, in seconds; 0 before the first. */
  timeLimit = 0;
  #request;
  #abort = new AbortController();
  /** @type {Promise<Optimum | null> | null} */
  #pending = null;

  /** @param {string} network @param {boolean} ignoreCapacities */
  constructor(network, ignoreCapacities) {
    super(IDLE);
    this.#request = { network, ignore_capacities: ignoreCapacities };
  }

  /**
   * Search, or join the search under way. It never rejects: after a failure or a cancel it gives
   * the earlier result or null, and the state says why.
   * @param {number} [timeLimit] In seconds.
   */
  async start(timeLimit = TIME_LIMIT) {
    if (isProved(this.state.result)) return this.state.result;
    this.#pending ??= this.#search(timeLimit);
    return this.#pending;
  }

  get untried() {
    return !this.timeLimit;
  }

  cancel() {
    this.#abort.abort();
  }

  /** @param {number} timeLimit */
  async #search(timeLimit) {
    this.timeLimit = timeLimit;
    this.#abort = new AbortController();
    const { signal } = this.#abort;
    let { result } = this.state;
    let error = null;
    this.update({ ...IDLE, running: true, result });
    try {
      const body = { ...this.#request, time_limit: timeLimit };
      for await (const event of eventsOf("api/optimum", body, "optimum", signal)) {
        if (event.event === "progress") this.update({ progress: event });
        if (event.event !== "optimum") continue;
        const better = (event.cost ?? Infinity) <= (result?.cost ?? Infinity);
        if (better || isProved(event)) result = event;
      }
    } catch (failure) {
      if (!signal.aborted) error = /** @type {Error} */ (failure).message;
    }
    this.#pending = null;
    this.update({ running: false, result, error, cancelled: signal.aborted });
    return result;
  }
}

/** @type {Map<string, Search>} */
const searches = new Map();

/**
 * The one search for this network, which every feature shares. It begins with `start`.
 * @param {string} network An id, which changes whenever the content does.
 * @param {{ignoreCapacities?: boolean}} [options]
 */
export function searchFor(network, { ignoreCapacities = false } = {}) {
  const key = `${ignoreCapacities} ${network}`;
  const search = searches.get(key) ?? new Search(network, ignoreCapacities);
  searches.delete(key);
  searches.set(key, search);
  if (searches.size > MOST_KEPT) searches.delete([...searches.keys()][0]);
  return search;
}

/**
 * The optimum, searched for only if there is no answer yet. It throws where there is none to give.
 * @param {string} network
 * @param {{timeLimit?: number, ignoreCapacities?: boolean}} [options]
 */
export async function optimumOf(network, options = {}) {
  const search = searchFor(network, options);
  const result = search.state.result ?? (await search.start(options.timeLimit));
  if (!result) throw new Error(search.state.error ?? "The search for the optimum was cancelled.");
  return result;
}
