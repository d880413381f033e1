/** @import { ApiError } from "../../core/api.js" */
/** @import { App } from "../../core/app.js" */
/** @import { Search } from "../../lib/optimum.js" */
/** @import { Run } from "../../run/run.js" */
/** @import { BoundCheck, SearchSpace } from "./types.js" */
import { Store } from "../../core/store.js";
import { isSmall, searchFor, UNASKED_SECONDS } from "../../lib/optimum.js";
import { eventsOf } from "../../lib/stream.js";

// An edit on the board makes runs in quick succession.
const SETTLE_MS = 120;

/**
 * @typedef {object} StudyState
 * @property {Run | null} run
 * @property {Search[]} searches For the optimum, then for the one without capacities if it has any.
 * @property {number} searched Goes up whenever one of them changes.
 * @property {BoundCheck | null} check
 * @property {SearchSpace | null} space
 * @property {string} stage What the server is at work on, if anything.
 * @property {string | null} error
 * @property {boolean} overlay The optimum lies over the drawing.
 */

const BLANK = { check: null, space: null, stage: "", error: null };

/**
 * What the server knows about the run on show. It asks only while somebody is looking.
 * @extends {Store<StudyState>}
 */
export class Study extends Store {
  #store;
  #actions;
  #abort = new AbortController();
  /** What the last question was about. @type {unknown[]} */
  #asked = [];
  /** @type {(() => void)[]} */
  #unwatch = [];
  #timer = 0;

  /** @param {App} app */
  constructor({ store, actions }) {
    super({ ...BLANK, run: null, searches: [], searched: 0, overlay: false });
    this.#store = store;
    this.#actions = actions;
    store.watch(["run"], ({ run }) => this.#follow(run));
    store.watch(["run", "received", "tab"], () => this.#schedule());
  }

  /** Ask again, after a failure. */
  retry() {
    this.#asked = [];
    for (const search of this.state.searches)
      if (search.state.error) search.start(search.timeLimit);
    this.#schedule();
  }

  /** @param {Run | null} run */
  #follow(run) {
    this.#abort.abort();
    let { searches } = this.state;
    if (run?.spec.network !== this.state.run?.spec.network) {
      for (const stop of this.#unwatch) stop();
      searches = run ? searchesOf(run) : [];
      this.#unwatch = searches.map((search) =>
        search.watch(["running", "progress"], () => {
          this.update({ searched: this.state.searched + 1 });
          this.#schedule();
        }),
      );
    }
    this.update({ ...BLANK, run, searches });
  }

  #schedule() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#refresh(), SETTLE_MS);
  }

  #refresh() {
    const { run, searches, overlay, check } = this.state;
    if (!run?.start || !(overlay || this.#store.state.tab === "bounds")) return;
    const small = isSmall(run.start);
    for (const search of searches) if (small && search.untried) search.start(UNASKED_SECONDS);
    const searching = searches.some(({ state }) => state.running);
    if (!run.end || (searching && (small || check))) return;
    const about = [run, ...searches.map(({ state }) => state.result)];
    if (about.every((part, i) => part === this.#asked[i])) return;
    this.#asked = about;
    this.#ask(run);
  }

  /** @param {Run} run */
  async #ask(run) {
    this.#abort.abort();
    this.#abort = new AbortController();
    const { signal } = this.#abort;
    // Without their timings a classroom's requests are equal, and share one worker.
    const [optimum, optimum_without_capacities] = this.state.searches.map(
      ({ state }) => state.result && { ...state.result, seconds: 0 },
    );
    const body = { ...run.spec, optimum, optimum_without_capacities };
    this.update({ stage: "Checking the run", error: null });
    try {
      for await (const event of eventsOf("api/bounds", body, "bounds", signal)) {
        this.update(
          event.event === "bounds" ? { check: event, stage: "" } : { stage: event.stage },
        );
      }
      if (this.state.space) return;
      for await (const event of eventsOf("api/search-space", run.spec, "search-space", signal)) {
        if (event.event === "search-space") this.update({ space: event });
      }
    } catch (error) {
      if (signal.aborted) return;
      const { message, lost } = /** @type {ApiError} */ (error);
      this.update({ stage: "", error: message });
      if (lost) this.#actions.fail("Checking the bound", error, () => this.retry());
    }
  }
}

/** @param {Run} run */
function searchesOf({ spec, graph }) {
  const limited = graph.lines.some(({ capacity }) => capacity != null);
  const kinds = limited ? [false, true] : [false];
  return kinds.map((ignoreCapacities) => searchFor(spec.network, { ignoreCapacities }));
}
