/** @import { Frame, Run } from "../../run/run.js" */
/** @import { Composer } from "./composer.js" */
/** @import { Mark, Plate } from "./types.js" */
import { beadsAt } from "../../drawing/canvas-layer.js";
import { traceCircle } from "../../drawing/geometry.js";
import { OutlinePen } from "./outlines.js";
import { paint } from "./raster.js";

export const MOST_BEATS = 150;
// These two stay within what the server takes (writers/gif.py).
const MOST_FRAMES = 200;
const MOST_PIXELS = 100_000_000;
const BEAD_MS = 70;
const RESULT_MS = 3000;

/** Every position at which playback stops. @param {Run} run */
export function beatsOf(run) {
  const beats = [0];
  for (let at = 0, next = run.beside(0, 1); next !== at; next = run.beside(at, 1)) {
    beats.push(next);
    at = next;
  }
  return beats;
}

/**
 * The frames of a run's animation, as PNG in base 64, each with the share of the work now done.
 * @param {Composer} composer
 * @param {Run} run
 * @param {number} beatMs
 */
export async function* film(composer, run, beatMs) {
  const all = beatsOf(run);
  const shown = Math.min(all.length, MOST_BEATS);
  const frames = Array.from(
    { length: shown },
    (_, i) => all[Math.round((i * (all.length - 1)) / (shown - 1 || 1))],
  ).flatMap((position) => run.frameAt(position) ?? []);
  // One height for every caption, so that nothing jumps.
  const lines = Math.max(...frames.map((frame) => composer.captionOf(frame).length));
  const flowing = frames.filter(flows).length;
  const wanted = Math.floor((0.7 * beatMs) / BEAD_MS);
  const room = Math.floor((MOST_FRAMES - shown) / (flowing || 1));
  const beads = Math.min(wanted, room) >= 4 ? Math.min(wanted, room) : 0;
  const total = shown + beads * flowing;
  let done = 0;
  for (const frame of frames) {
    const plate = composer.plate([frame], { lines });
    // Small figures are painted finer, for dense screens.
    const scale = Math.min(
      Math.sqrt(MOST_PIXELS / (total * plate.width * plate.height)),
      Math.max(1, 840 / plate.width),
    );
    const moving = flows(frame) ? beads : 0;
    for (let i = 0; i <= moving; i++) {
      const still = frame === frames.at(-1) ? RESULT_MS : beatMs - moving * BEAD_MS;
      const canvas = await paint(
        i < moving ? withBeads(plate, composer, frame, (i + 0.5) / moving) : plate,
        scale,
      );
      const png = canvas.toDataURL().split(",")[1];
      yield { png, milliseconds: i < moving ? BEAD_MS : still, done: ++done / total };
    }
  }
}

/** @param {Frame} frame */
function flows({ fold, end }) {
  return !end && fold.paths.length > 0;
}

/** @param {Plate} plate @param {Composer} composer @param {Frame} frame @param {number} progress @returns {Plate} */
function withBeads(plate, { geometry }, { fold }, progress) {
  const pen = new OutlinePen();
  for (const { at, radius } of beadsAt(geometry, fold, progress)) traceCircle(pen, at, radius);
  /** @type {Mark} */
  const mark = {
    name: "bead",
    fill: "accent",
    stroke: "paper",
    width: 1.5,
    outlines: pen.outlines,
  };
  const [network, ...others] = plate.groups;
  return { ...plate, groups: [{ ...network, marks: [...network.marks, mark] }, ...others] };
}
