import { h } from "./dom.js";

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/**
 * As the server's sentences have it: a few significant digits, whole thousands, a true minus.
 * @param {number} value
 */
export function number(value, digits = 4) {
  const size = Math.abs(value);
  const rounded = Number(size.toPrecision(digits));
  let text = String(rounded);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) text = rounded.toExponential();
  else if (size >= 1000) text = WHOLE.format(size);
  return value < 0 ? `−${text}` : text;
}

/** @param {number} value */
export function signed(value, digits = 4) {
  return (value > 0 ? "+" : "") + number(value, digits);
}

/** @param {number} value @param {string | undefined} unit */
export function quantity(value, unit) {
  return unit ? `${number(value)}\u00a0${unit}` : number(value);
}

/** @param {number} n @param {string} noun */
export function count(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/** @param {string} text @param {number} most */
export function shorten(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/** @param {{from: string, to: string}} arc */
export function arcName(arc) {
  return `${arc.from}→${arc.to}`;
}

/**
 * Set a formula: a lone letter is italic, a word is upright, and `_t` or `_{12}` is a subscript.
 * For the page's own formulas; a name from a network would be set as mathematics too.
 * @param {string} formula
 * @returns {HTMLElement}
 */
export function math(formula) {
  const parts = formula.split(/(_\{[^}]*\}|_.|[A-Za-zδ]+)/).map((part) => {
    if (part.startsWith("_")) return h("sub", {}, math(part.replace(/[_{}]/g, "")));
    return /^[A-Za-zδ]$/.test(part) ? h("var", {}, part) : part;
  });
  return h("span", { class: "math" }, parts);
}

/**
 * Plain text from the server, with its Cₜ, S₀, f(S) and δ set as mathematics.
 * @param {string} text
 */
export function prose(text) {
  return text.split(/([CS][₀-₉ₜ]+|\bf\(S\*?\)|\bf(?= )|δ)/).map((part, i) => {
    if (i % 2 === 0) return part;
    return math(part.replace(/[₀-₉ₜ]+/, (index) => `_{${index.normalize("NFKC")}}`));
  });
}
