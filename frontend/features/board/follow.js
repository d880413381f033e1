/** @import { App } from "../../core/app.js" */
/** @import { Answer, Network } from "../../types.js" */
/** @import { Draft } from "./draft.js" */
import { documentPart } from "../upload/files.js";
import { read } from "../upload/reading.js";
import { storedDraft } from "./storage.js";

const PAUSE_MS = 200;

/** Makes the page's run follow the draft, and keeps the draft in the browser. */
export class Follower {
  #app;
  #draft;
  #origin;
  #timer = 0;
  #work = new AbortController();
  #first = true;
  /** The answer that the board last opened, or found open. */
  answer;

  /** @param {App} app @param {Draft} draft Still as it was made from the open network. */
  constructor(app, draft) {
    this.#app = app;
    this.#draft = draft;
    this.answer = app.store.state.answer;
    this.#origin = { network: draft.state.network, answer: this.answer };
    draft.watch(["network"], (state, before) => state !== before && this.#soon());
    // The last edit may still be waiting for its pause.
    addEventListener("pagehide", this.#keepIfWaiting);
  }

  /** Send an edit that is still waiting, and wait for the outcome. */
  async settle() {
    if (this.#draft.state.checking) await this.#send();
  }

  stop() {
    this.#keepIfWaiting();
    clearTimeout(this.#timer);
    this.#work.abort();
    removeEventListener("pagehide", this.#keepIfWaiting);
  }

  #keepIfWaiting = () => {
    if (this.#draft.state.checking) storedDraft.write({ network: this.#draft.state.network });
  };

  #soon() {
    clearTimeout(this.#timer);
    this.#work.abort();
    this.#draft.update({ checking: true });
    this.#timer = setTimeout(() => this.#send(), PAUSE_MS);
  }

  async #send() {
    clearTimeout(this.#timer);
    this.#work.abort();
    this.#work = new AbortController();
    const { signal } = this.#work;
    const { network } = this.#draft.state;
    this.#draft.update({ kept: storedDraft.write({ network }) });
    try {
      const { answer, faults } = await this.#check(network, signal);
      if (signal.aborted) return;
      if (answer) this.#open(answer);
      this.#draft.update({ faults, checking: false });
    } catch (error) {
      if (signal.aborted) return;
      const fault = {
        message: /** @type {Error} */ (error).message,
        nodes: [],
        lines: [],
        field: null,
      };
      this.#draft.update({ faults: [fault], checking: false });
      this.#app.actions.fail(
        "The drawing could not be run.",
        error,
        () => signal.aborted || this.#soon(),
      );
    }
  }

  /** @param {Network} network @param {AbortSignal} signal */
  async #check(network, signal) {
    const { answer } = this.#origin;
    if (answer && network === this.#origin.network) return { answer, faults: [] };
    return read({ parts: [documentPart(network)], answers: {} }, signal);
  }

  /** @param {Answer} answer */
  #open(answer) {
    const { store, actions } = this.#app;
    // One entry in the browser's history, so that Back leads to the network before the edits.
    const visit = store.state.visit + Number(this.#first);
    this.answer = answer;
    this.#first = false;
    const { graph: before, subject } = store.state;
    actions.open(answer, (graph) => ({
      edited: true,
      visit,
      subject: before && subject && graph.counterpart(before, subject),
    }));
  }
}
