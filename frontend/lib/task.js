import { h } from "./dom.js";
import { eventsOf } from "./stream.js";

/**
 * @typedef {object} Work
 * @property {string} path
 * @property {() => object} begin Clears the last results, and gives the request's body.
 * @property {string} last The kind of event that ends the stream.
 * @property {(event: any) => [done: number, total: number] | undefined} take
 */

/** A long job on the server, with its one button to start or cancel, its progress and its failure. */
export class Task {
  #label;
  #work;
  /** @type {AbortController | null} */
  #running = null;
  #button = h("button", { type: "submit" });
  #bar = h("progress", { "aria-label": "Progress", hidden: true });
  #status = h("span", { role: "status" });
  /** Put the job's own fields first in it. */
  form = h("form", { class: "task" }, h("div", {}, this.#button, this.#bar, this.#status));

  /** @param {string} label The button's. @param {Work} work */
  constructor(label, work) {
    this.#label = label;
    this.#work = work;
    this.#button.textContent = label;
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.#running) this.cancel();
      else this.start();
    });
  }

  async start() {
    this.cancel();
    const running = new AbortController();
    const { path, begin, last, take } = this.#work;
    this.#running = running;
    this.#show("Working…");
    try {
      for await (const event of eventsOf(path, begin(), last, running.signal)) {
        const [value, max] = take(event) ?? [];
        if (max) Object.assign(this.#bar, { max, value });
      }
      this.#stop(running, "");
    } catch (error) {
      this.#stop(running, /** @type {Error} */ (error).message, true);
    }
  }

  cancel() {
    const running = this.#running;
    if (!running) return;
    running.abort();
    this.#stop(running, "Cancelled. What had arrived stays.");
  }

  /** @param {AbortController} running @param {string} text */
  #stop(running, text, failed = false) {
    if (running !== this.#running) return;
    this.#running = null;
    this.#show(text, failed);
  }

  /** @param {string} text */
  #show(text, failed = false) {
    const busy = Boolean(this.#running);
    this.#button.textContent = busy ? "Cancel" : this.#label;
    // A field that has since become invalid must not stand in the way of a cancel.
    this.#button.formNoValidate = busy;
    this.#bar.hidden = !busy;
    this.#bar.removeAttribute("value");
    this.#status.textContent = text;
    this.#status.className = failed ? "trouble" : "muted";
    this.form.dataset.running = String(busy);
  }
}
