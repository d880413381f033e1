/** @import { App } from "../../core/app.js" */
/** @import { Child } from "../../lib/dom.js" */
/** @import { Fold } from "../../run/fold.js" */
import { fill, h } from "../../lib/dom.js";
import { number } from "../../lib/words.js";

// The characters that a table of five columns has room for in each.
const CELL = 7;

/**
 * As `fill`, but the keyboard's focus stays on a button that is replaced by its like, and
 * otherwise near it.
 * @param {HTMLElement} element
 * @param {(Child | Child[])[]} children
 */
export function refill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement;
  fill(element, ...children);
  if (!focused) return;
  const buttons = [...element.querySelectorAll("button")];
  const like = buttons.find(({ textContent }) => textContent === focused.textContent);
  element.tabIndex = -1;
  (like ?? element).focus({ preventScroll: true });
}

/**
 * Lines as an overlay takes them: a closed one follows the arc that closed it.
 * @param {Fold} fold
 * @param {string[]} ids A user's oracle may name lines that do not exist.
 */
export function linesOn({ graph, closedBy }, ids) {
  const known = ids.map((id) => graph.line(id)).filter((line) => line >= 0);
  return {
    arcs: known.map((line) => closedBy[line]).filter((arc) => arc >= 0),
    lines: known.filter((line) => closedBy[line] < 0),
  };
}

/** "a, b and 3 more". @param {string[]} names */
export function listing(names, most = 8) {
  const rest = names.length - most;
  const shown = rest > 0 ? [...names.slice(0, most), `${number(rest)} more`] : names;
  return [shown.slice(0, -1).join(", "), shown.at(-1)].filter(Boolean).join(" and ");
}

/**
 * A number for a table's narrow cell, where one that was cut short would read as another.
 * @param {number} value
 * @param {typeof number} [format]
 */
export function brief(value, format = number) {
  const fitting = [4, 3].map((digits) => format(value, digits)).find((text) => text.length <= CELL);
  const power = Math.abs(value).toExponential(1).replace("+", "");
  return fitting ?? format(value).replace(/\d.*/, power);
}

/** "line 7", or "lines 7 and 9". @param {string[]} ids @param {number} [most] */
export function linesNamed(ids, most) {
  return `line${ids.length === 1 ? "" : "s"} ${listing(ids, most)}`;
}

/** The switches of Rewire and Improve. A recording has one run, so it has none. @param {App} app */
export function switches({ store, actions, source }) {
  const phases = /** @type {const} */ ([
    ["rewire", "Rewire", "Exchange lines until none is over its capacity"],
    ["improve", "Improve", "Then exchange lines, within capacity, while the cost falls"],
  ]);
  const labels = phases.map(([key, name, title]) => {
    const onchange = () => actions.setMethod({ [key]: box.checked, picks: store.state.picks });
    const box = h("input", { type: "checkbox", onchange });
    store.watch([key], (state) => {
      box.checked = state[key];
    });
    return h("label", { title }, box, name);
  });
  const name = "After the greedy steps";
  const attributes = { class: "switches", role: "group", "aria-label": name };
  return h("div", attributes, !source.recorded && [h("span", { class: "muted" }, name), ...labels]);
}

/** Make this an element's one child, and leave it alone if it is already. @param {HTMLElement} element @param {Child} child */
export function place(element, child) {
  if (element.firstChild !== (child || null)) refill(element, child);
}
