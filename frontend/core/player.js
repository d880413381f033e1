/** @import { Frame } from "../run/run.js" */
/** @import { State } from "./state.js" */
/** @import { Store } from "./store.js" */

/** @typedef {(frame: Frame, before: Frame) => boolean} Stop Whether to pause on reaching `frame`. */

/** How long a beat lasts at speed 1. */
export const BEAT_MS = 1000;
// However high the speed, the screen is redrawn this often.
const TICK_BUDGET_MS = 25;

/** Moves the position: at once, or paced by the clock. */
export class Player {
  /** Breakpoints, which hold for all playback. @type {Set<Stop>} */
  stops = new Set();
  #store;
  #tick = 0;

  /** @param {Store<State>} store */
  constructor(store) {
    this.#store = store;
    store.watch(["playing"], ({ playing }) => playing || cancelAnimationFrame(this.#tick));
  }

  /** Go to a position, and pause. @param {number} position */
  seek(position) {
    this.#store.update({ position, playing: false });
  }

  /**
   * One beat on or back.
   * @param {1 | -1} direction
   * @param {boolean} [singly] Stop at each fixed line and Pre-Processor step.
   */
  step(direction, singly = false) {
    const { run, frame } = this.#store.state;
    if (run && frame) this.seek(run.beside(frame.position, direction, singly));
  }

  pause() {
    const { frame, position } = this.#store.state;
    this.seek(frame?.position ?? position);
  }

  toggle() {
    if (this.#store.state.playing) this.pause();
    else this.play();
  }

  /**
   * Play until the run's end or a stop. Playback waits for steps that have yet to arrive.
   * @param {{until?: Stop, direction?: 1 | -1, speed?: number}} [options] The speed may be Infinity.
   */
  play({ until, direction = 1, speed } = {}) {
    const store = this.#store;
    const again = Boolean(store.state.frame?.end) && direction > 0 && !until;
    let due = again ? 0 : 1;
    let then = performance.now();
    const tick = () => {
      const now = performance.now();
      // A hidden tab gets no ticks, and should not catch up when it returns.
      const elapsed = Math.max(1, Math.min(now - then, 250));
      due += (elapsed * (speed ?? store.state.speed)) / BEAT_MS;
      then = now;
      this.#tick = requestAnimationFrame(tick);
      if (due < 1) return;
      this.#advance(Math.floor(due), direction, until ? [until, ...this.stops] : [...this.stops]);
      due = due % 1 || 0;
    };
    cancelAnimationFrame(this.#tick);
    this.#tick = requestAnimationFrame(tick);
    store.update({ playing: true, position: again ? 0 : (store.state.frame?.position ?? 0) });
  }

  /** @param {number} beats @param {1 | -1} direction @param {Stop[]} stops */
  #advance(beats, direction, stops) {
    const { run, frame } = this.#store.state;
    if (!run || !frame) {
      if (!run || run.failed) this.pause();
      return;
    }
    const deadline = performance.now() + TICK_BUDGET_MS;
    let { position } = frame;
    let before = frame;
    let playing = true;
    for (let beat = 0; beat < beats && playing && performance.now() < deadline; beat++) {
      const next = run.beside(position, direction);
      if (next === position) {
        playing = direction > 0 && !run.end && !run.failed;
        break;
      }
      position = next;
      playing = position > 0 && Number.isFinite(position);
      const reached = stops.length ? run.frameAt(position) : null;
      if (!reached) continue;
      if (stops.some((stop) => stop(reached, before))) playing = false;
      before = reached;
    }
    this.#store.update({ position, playing });
  }
}
