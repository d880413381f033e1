/** @import { Fold } from "../run/fold.js" */
/** @import { Geometry } from "./geometry.js" */
/** @import { Picture } from "./scene.js" */
import { blank, themeOf } from "../lib/dom.js";
import { along } from "./geometry.js";
import { placeLabels } from "./labels.js";
import { Scene } from "./scene.js";
import { INKS } from "./style.js";

const MOST_PULSES = 40;

/** @param {HTMLCanvasElement} canvas @param {Geometry} geometry @param {Picture} picture */
export function drawOnCanvas(canvas, geometry, picture) {
  const context = blank(canvas);
  const theme = themeOf(canvas);
  // Round ends cost twice as much, and do not show on lines a few pixels long.
  context.lineCap = geometry.detail.dashes ? "round" : "square";
  for (const path of new Scene(geometry, picture, () => new Path2D(), 60).paths) {
    context.globalAlpha = path.opacity ?? 1;
    if (path.fill) {
      context.fillStyle = theme(path.fill);
      context.fill(path.pen);
    }
    if (path.stroke) {
      context.strokeStyle = theme(path.stroke);
      context.lineWidth = path.width;
      context.setLineDash(path.dash ?? []);
      context.stroke(path.pen);
    }
  }
  Object.assign(context, { globalAlpha: 1, textAlign: "center", textBaseline: "alphabetic" });
  for (const { text, at, size, ink } of placeLabels(geometry, picture)) {
    context.font = `${size}px ${theme("serif")}`;
    context.fillStyle = theme(INKS[ink]);
    context.fillText(text, at[0], at[1] + 0.33 * size);
  }
}

/**
 * One moment of the flow's animation: a few beads on the path of each of the step's moves.
 * @param {Geometry} geometry
 * @param {Fold} fold
 * @param {number} progress From 0 to 1.
 */
export function beadsAt(geometry, fold, progress) {
  const radius = 2 + 3 * geometry.detail.weight;
  return fold.paths.slice(0, MOST_PULSES).flatMap((path) =>
    [0, 1, 2].flatMap((bead) => {
      const lag = 0.2 / Math.sqrt(path.length);
      const place = (progress * (1 + 2 * lag) - bead * lag) * path.length;
      const arc = path[Math.floor(place)];
      if (arc === undefined) return [];
      // Flow keeps to the arc that closed the line, whichever way it runs.
      const drawn = fold.closedBy[arc >> 1];
      const at = along(geometry.curve(drawn), drawn === arc ? place % 1 : 1 - (place % 1));
      return { at, radius: radius * (1 - 0.15 * bead) };
    }),
  );
}

/** @param {HTMLCanvasElement} canvas @param {ReturnType<typeof beadsAt>} beads */
export function drawBeads(canvas, beads) {
  const context = blank(canvas);
  const theme = themeOf(canvas);
  Object.assign(context, {
    fillStyle: theme("accent"),
    strokeStyle: theme("paper"),
    lineWidth: 1.5,
  });
  for (const { at, radius } of beads) {
    context.beginPath();
    context.arc(...at, radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}
