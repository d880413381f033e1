/** @import { Curve } from "../../drawing/geometry.js" */
/** @import { PaintName } from "../../drawing/style.js" */
/** @import { Group, Mark } from "./types.js" */
import { traceCurve, traceHead } from "../../drawing/geometry.js";
import { PAINTS } from "../../drawing/style.js";
import { widthOf } from "./captions.js";
import { OutlinePen } from "./outlines.js";

/** @type {[string, ...PaintName[]][]} */
const KEYS = [
  ["unobserved", "unobserved", "greyHead"],
  ["observed", "observed", "greyHead"],
  ["selected", "selected", "blueHead"],
  ["candidate or just closed", "candidate", "observed", "greyHead"],
];
// In ems.
const [ARROW, GAP, BETWEEN] = [2, 0.7, 1.4];

/**
 * The kinds of arc in one row, centred on the origin.
 * @param {boolean} paperStyle
 * @param {number} width The room for it.
 * @param {number} largest Its type size, if there is room.
 * @param {string} font
 * @returns {Pick<Group, "marks" | "texts">}
 */
export function legendOf(paperStyle, width, largest, font) {
  const keys = paperStyle ? KEYS.slice(0, 3) : KEYS;
  const widths = keys.map(([text]) => 1.05 * widthOf([{ text }], font));
  const ems = widths.reduce((sum, own) => sum + ARROW + GAP + own + BETWEEN, -BETWEEN);
  const size = Math.min(largest, (0.92 * width) / ems);
  /** @type {Pick<Group, "marks" | "texts">} */
  const legend = { marks: [], texts: [] };
  let x = (-ems * size) / 2;
  for (const [place, [text, ...paints]] of keys.entries()) {
    const arrow = /** @type {Curve} */ (
      [0, 0.5, 1].map((s) => [x + s * ARROW * size, -0.25 * size])
    );
    legend.marks.push(...paints.map((name) => markOf(name, arrow, size / 15)));
    x += (ARROW + GAP + widths[place] / 2) * size;
    legend.texts.push({
      spans: [{ text }],
      at: [x, 0],
      size,
      room: (widths[place] + GAP / 2) * size,
      colour: "muted",
    });
    x += (widths[place] / 2 + BETWEEN) * size;
  }
  return legend;
}

/** @param {PaintName} name @param {Curve} arrow @param {number} weight @returns {Mark} */
function markOf(name, arrow, weight) {
  const { width = 0, dash, ...paint } = /** @type {Partial<Mark>} */ (PAINTS[name]);
  const pen = new OutlinePen();
  if (paint.fill) traceHead(pen, arrow, 9 * weight);
  else traceCurve(pen, arrow, 6 * weight);
  const dashes = dash?.map((length) => length * weight);
  return { ...paint, name, width: width * weight, dash: dashes, outlines: pen.outlines };
}
