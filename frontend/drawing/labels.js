/** @import { Fold } from "../run/fold.js" */
/** @import { Curve, Geometry } from "./geometry.js" */
/** @import { Picture } from "./scene.js" */
/** @import { INKS } from "./style.js" */
/** @import { Point } from "./view.js" */
import { number, shorten, signed } from "../lib/words.js";
import { along, beside, distance } from "./geometry.js";

/** @typedef {{text: string, at: Point, size: number, ink: keyof typeof INKS}} Label Centred on `at`. */

const CELL = 3;
const [CROSSED, TAKEN] = [1, 2];
// A label may cover a stroke on this share of its cells, and no node or other label.
const MOST_CROSSED = 0.14;
// A rating on every line of a feeder would bury its flows.
const MOST_CAPACITIES = 16;
const AROUND = [-2, 2, -1, -3, 1, 3, 0, 4].map((eighth) => (eighth * Math.PI) / 4);

/** Near enough for a serif face, and much cheaper than measuring. @param {string} text @param {number} size */
function widthOf(text, size) {
  let ems = 0;
  for (const letter of text)
    ems += /[.,:il ]/.test(letter) ? 0.28 : /[\da-z]/.test(letter) ? 0.51 : 0.7;
  return ems * size;
}

/** The screen as a coarse grid, on which each label takes the clearest of its places or gives way. */
class Sheet {
  /** @type {Label[]} */
  labels = [];

  /** @param {Geometry} geometry */
  constructor({ view }) {
    this.columns = Math.ceil(view.width / CELL);
    this.rows = Math.ceil(view.height / CELL);
    this.cells = new Uint8Array(this.columns * this.rows);
  }

  /** The cells under a box, with −1 for each off the screen. @param {Point} centre @param {number} dx @param {number} dy */
  #under([x, y], dx, dy) {
    const cells = [];
    for (let row = Math.floor((y - dy) / CELL); row <= (y + dy) / CELL; row++) {
      for (let column = Math.floor((x - dx) / CELL); column <= (x + dx) / CELL; column++) {
        const inside = row >= 0 && row < this.rows && column >= 0 && column < this.columns;
        cells.push(inside ? row * this.columns + column : -1);
      }
    }
    return cells;
  }

  /** @param {Point} centre @param {number} dx @param {number} dy @param {number} use */
  mark(centre, dx, dy, use) {
    for (const cell of this.#under(centre, dx, dy)) {
      if (cell >= 0) this.cells[cell] = Math.max(this.cells[cell], use);
    }
  }

  /**
   * @param {Omit<Label, "at">} label
   * @param {(dx: number, dy: number) => Point[]} places From its half width and height; best first.
   * @param {number} [most] The share of its cells that strokes may cross.
   */
  place(label, places, most = MOST_CROSSED) {
    const [dx, dy] = [widthOf(label.text, label.size) / 2 + 1, label.size * 0.4];
    let best = null;
    for (const at of places(dx, dy)) {
      const uses = this.#under(at, dx, dy).map((cell) => this.cells[cell] ?? TAKEN);
      if (uses.includes(TAKEN)) continue;
      const crossed = uses.filter(Boolean).length / uses.length;
      if (crossed < most) [best, most] = [at, crossed];
      if (!crossed) break;
    }
    if (!best) return;
    this.mark(best, dx + 1, dy, TAKEN);
    this.labels.push({ ...label, at: best });
  }
}

/**
 * The names, flows, capacities and remaining values that there is room for, in that order of right.
 * @param {Geometry} geometry
 * @param {Picture} picture
 */
export function placeLabels(geometry, { frame, paperStyle }) {
  const { graph, view, points, detail } = geometry;
  if (!detail.names) return [];
  const sheet = new Sheet(geometry);
  const nodes = [...points.keys()].filter((node) => view.touches(points[node], points[node], 0));
  const lines = [...graph.lines.keys()].filter((line) => {
    const [a, b] = geometry.ends(2 * line);
    return view.touches(a, b, 0);
  });
  // A line's middle counts as well, to keep labels from between its two arcs.
  const curves = lines.flatMap((line) => [
    geometry.curve(2 * line, false),
    ...(frame ? [geometry.curve(2 * line), geometry.curve(2 * line + 1)] : []),
  ]);
  for (const curve of curves) {
    const samples = Math.min(Math.ceil(distance(curve[0], curve[2]) / CELL), 300);
    for (let i = 0; i < samples; i++) sheet.mark(along(curve, i / samples), 0, 0, CROSSED);
  }
  for (const node of nodes) {
    sheet.mark(points[node], 0.75 * geometry.rim(node), 0.75 * geometry.rim(node), TAKEN);
  }
  placeNames(sheet, geometry, nodes);
  if (!frame || paperStyle) return sheet.labels;
  for (const line of lines) placeFlow(sheet, geometry, frame.fold, line);
  const limited = lines.filter((line) => graph.lines[line].capacity != null);
  for (const line of detail.numbers && limited.length <= MOST_CAPACITIES ? limited : []) {
    if (!frame.fold.isOverloaded(line)) placeCapacity(sheet, geometry, frame.fold, line);
  }
  for (const node of detail.numbers ? nodes : []) {
    const value = frame.fold.remaining(node);
    const label = { text: signed(value, 3), size: detail.fontSize - 1 };
    if (value) sheet.place({ ...label, ink: "value" }, around(geometry, node));
  }
  return sheet.labels;
}

/** @param {Geometry} geometry @param {number} node @returns {(dx: number, dy: number) => Point[]} */
function around(geometry, node) {
  const [x, y] = geometry.points[node];
  const reach = geometry.rim(node) + 4;
  return (dx, dy) =>
    AROUND.map((angle) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      return [x + cos * reach + Math.round(cos) * dx, y + sin * reach + Math.round(sin) * dy];
    });
}

/** Inside the disc where the name fits, else beside it. @param {Sheet} sheet @param {Geometry} geometry @param {number[]} nodes */
function placeNames(sheet, geometry, nodes) {
  const { graph, points, detail } = geometry;
  /** @type {Point[]} */
  const named = [];
  for (const node of nodes) {
    const [text, at] = [graph.nodes[node].id, points[node]];
    const size = Math.min(1.2 * detail.radius, (1.75 * detail.radius) / widthOf(text, 1));
    if (size < 9.5 || size < 0.8 * detail.radius) {
      const label = { text: shorten(text, 18), size: detail.fontSize };
      sheet.place({ ...label, ink: "name" }, around(geometry, node), 0.3);
    } else if (named.every((other) => distance(at, other) > 1.4 * detail.radius)) {
      named.push(at);
      sheet.labels.push({ text, at, size, ink: graph.isSource[node] ? "sourceName" : "name" });
    }
  }
}

/** @param {Sheet} sheet @param {Geometry} geometry @param {Fold} fold @param {number} line */
function placeFlow(sheet, geometry, fold, line) {
  const arc = fold.closedBy[line];
  const over = fold.isOverloaded(line);
  if (arc < 0 || !(over || geometry.detail.numbers)) return;
  const flow = number(Math.abs(fold.flowAlong(arc)), 3);
  const text = over ? `${flow} > ${number(geometry.graph.lines[line].capacity ?? 0, 3)}` : flow;
  sheet.place(
    { text, size: geometry.detail.fontSize, ink: over ? "overload" : "flow" },
    leftOf(geometry.curve(arc), over ? 9 : 3 + 3 * geometry.detail.weight),
    over ? 1 : MOST_CROSSED,
  );
}

/** On the side that the flow's label leaves free. @param {Sheet} sheet @param {Geometry} geometry @param {Fold} fold @param {number} line */
function placeCapacity(sheet, geometry, fold, line) {
  const text = `≤ ${number(geometry.graph.lines[line].capacity ?? 0, 3)}`;
  const arc = fold.closedBy[line] < 0 ? 2 * line + 1 : fold.closedBy[line] ^ 1;
  const label = { text, size: geometry.detail.fontSize - 1 };
  sheet.place({ ...label, ink: "value" }, leftOf(geometry.curve(arc), 5));
}

/** @param {Curve} curve @param {number} gap @returns {(dx: number, dy: number) => Point[]} */
function leftOf(curve, gap) {
  const length = distance(curve[0], curve[2]) || 1;
  const [nx, ny] = [1, 0].map((axis) => Math.abs(curve[2][axis] - curve[0][axis]) / length);
  return (dx, dy) => [0.5, 0.35, 0.65].map((s) => beside(curve, s, gap + nx * dx + ny * dy));
}
