// Two of the server's notes have a remedy, and are shown beside it.
import { h } from "../../lib/dom.js";

export const SUBSTATIONS = "sources-are-substations";
const MOST_TIES = 1000;
const NODES_A_TIE = 8;

/** @param {string} note */
const isScaling = (note) => note.startsWith("Supply (");
/** @param {string} note */
const isNoLoop = (note) => note.startsWith("The network has no loop");
/** @param {string} note */
export const hasRemedy = (note) => isScaling(note) || isNoLoop(note);

/**
 * @param {import("../../types.js").Answer} answer
 * @param {{slacks: () => void, ties?: (count: number) => void}} remedies
 */
export function advice({ notes, network }, { slacks, ties }) {
  const scalings = notes.filter(isScaling);
  const noLoop = notes.find(isNoLoop);
  const others = scalings.length > 1 && " Other parts are scaled too.";
  const button = h("button", { type: "button", onclick: slacks }, "Turn sources into slacks");
  const room = ties && network.nodes.length > 2;
  return [
    scalings.length > 0 && h("div", { class: "advice" }, h("p", {}, scalings[0], others), button),
    noLoop &&
      h(
        "div",
        { class: "advice" },
        h("p", {}, noLoop),
        room && tieForm(network.nodes.length, ties),
      ),
  ];
}

/** @param {number} nodes @param {(count: number) => void} add */
function tieForm(nodes, add) {
  const count = h("input", {
    type: "number",
    "aria-label": "How many ties",
    required: true,
    min: 1,
    max: MOST_TIES,
    value: Math.min(Math.ceil(nodes / NODES_A_TIE), 10),
  });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    add(count.valueAsNumber);
  };
  return h("form", { onsubmit }, count, h("button", {}, "Add ties"));
}
