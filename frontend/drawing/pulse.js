/** @import { Fold } from "../run/fold.js" */
/** @import { Drawing } from "./drawing.js" */
import { h, prefersStillness } from "../lib/dom.js";
import { beadsAt, drawBeads } from "./canvas-layer.js";

/** The flow that a step moves, running along its path on a canvas of its own. */
export class Pulse {
  canvas = h("canvas", { class: "pulse", hidden: true });
  #drawing;
  #tick = 0;

  /** @param {Drawing} drawing */
  constructor(drawing) {
    this.#drawing = drawing;
  }

  /** @param {Fold} fold @param {number} ms */
  run(fold, ms) {
    if (!ms || !fold.paths.length || prefersStillness()) return;
    const began = performance.now();
    const animate = () => {
      const progress = (performance.now() - began) / ms;
      const { geometry } = this.#drawing;
      if (progress >= 1 || !geometry) return this.stop();
      drawBeads(this.canvas, beadsAt(geometry, fold, progress));
      this.#tick = requestAnimationFrame(animate);
    };
    this.canvas.hidden = false;
    this.#tick = requestAnimationFrame(animate);
  }

  stop() {
    cancelAnimationFrame(this.#tick);
    this.canvas.hidden = true;
  }
}
