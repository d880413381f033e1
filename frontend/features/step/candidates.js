/** @import { App } from "../../core/app.js" */
/** @import { Candidate } from "../../types.js" */
import { fill, h } from "../../lib/dom.js";
import { arcName, count, math, number } from "../../lib/words.js";

/** @typedef {{symbol: string, meaning: string, cell: (row: Candidate) => string}} Column */

const PAGE = 40;

/** @type {Column[]} */
const SHARED = [
  {
    symbol: "δ",
    meaning: "The flow that closing the arc would move",
    cell: (row) => number(row.amount),
  },
  {
    symbol: "Δ",
    meaning: "The marginal cost: the change in f",
    cell: (row) => number(row.marginal),
  },
];

/** What else each selector goes by. @type {Record<string, Column[]>} */
const RANKED_BY = {
  sampler: [
    {
      symbol: "w",
      meaning: "The Sampler's weight: within a tier the largest wins",
      cell: ({ weight, idle }) => (weight === null ? (idle ? "–" : "∞") : number(weight, 3)),
    },
  ],
  relaxed: [
    {
      symbol: "|x|",
      meaning: "The line's flow with every line closed: the largest wins",
      cell: (row) => (row.relaxed_flow == null ? "–" : number(row.relaxed_flow)),
    },
  ],
};

const TIERS = "The Sampler puts idle arcs last, then those that overload, and pendant ones first";

/** The admissible arcs of the step in hand. A row and its arc light each other. @param {App} app */
export function candidateTable({ store }) {
  const element = h("div", { class: "candidates" });
  /** @type {Map<number, HTMLElement>} */
  const rows = new Map();

  function show(most = PAGE) {
    const { explanation, frame, graph, selector, playing } = store.state;
    rows.clear();
    if (!explanation || !frame || !graph) {
      const waiting = playing ? "Pause to list the candidates." : "Listing the candidates…";
      return fill(element, h("p", { class: "remark" }, waiting));
    }
    const tiered = selector === "sampler";
    const columns = [...SHARED, ...(RANKED_BY[selector] ?? [])];
    const chosen = !frame.offering && frame.step?.selected ? graph.arc(frame.step.selected) : -1;
    for (const [place, candidate] of explanation.arcs.entries()) {
      const index = graph.arc(candidate.arc);
      if (place >= most && index !== chosen) continue;
      const attributes = {
        class: index === chosen ? "chosen" : candidate.outcome,
        title: `Line ${candidate.arc.line}. ${candidate.reason}`,
        "data-arc": index,
        onpointerenter: () => store.update({ hover: { kind: "arc", index } }),
        onpointerleave: () => store.update({ hover: null }),
      };
      const name = h("th", { scope: "row" }, arcName(candidate.arc));
      const cells = columns.map(({ cell }) => h("td", {}, cell(candidate)));
      const verdict = h("td", { class: "verdict" }, verdictOf(candidate, index === chosen, tiered));
      rows.set(index, h("tr", attributes, name, cells, verdict));
    }
    const head = h(
      "tr",
      {},
      h("th", { scope: "col" }, "Arc"),
      columns.map(({ symbol, meaning }) => h("th", { scope: "col", title: meaning }, math(symbol))),
      h(
        "th",
        { scope: "col", class: "verdict", title: tiered && TIERS },
        tiered ? "Tier" : "Verdict",
      ),
    );
    const rest = explanation.arcs.length - rows.size;
    fill(
      element,
      h(
        "table",
        { "aria-label": "Candidates" },
        h("thead", {}, head),
        h("tbody", {}, [...rows.values()]),
      ),
      rest > 0 &&
        h(
          "button",
          { type: "button", onclick: () => show(most * 4) },
          `${count(rest, "more arc")}…`,
        ),
    );
  }

  store.watch(["explanation", "frame", "playing"], () => show());
  store.watch(["hover", "explanation", "frame", "playing"], ({ hover }) => {
    for (const [index, row] of rows)
      row.classList.toggle("lit", hover?.kind === "arc" && hover.index === index);
  });
  return element;
}

/** @param {Candidate} candidate @param {boolean} chosen @param {boolean} tiered */
function verdictOf({ outcome, code, idle, overloads, pendant }, chosen, tiered) {
  if (outcome === "unknown") return "unknown";
  if (outcome === "refused") return `✕ ${code.replaceAll(/[_-]/g, " ")}`;
  if (!tiered) return chosen ? "✓ chosen" : "accepted";
  const tier = [idle && "idle", overloads && "overloads", pendant && "pendant"].filter(Boolean);
  return (chosen ? "✓ " : "") + (tier.join(", ") || "ordinary");
}
