/** @import { App } from "../../core/app.js" */
/** @import { Column } from "../../lib/long-table.js" */
/** @import { Candidate } from "../../types.js" */
import { fill, h } from "../../lib/dom.js";
import { LongTable } from "../../lib/long-table.js";
import { arcName, math, number } from "../../lib/words.js";
import { brief } from "./parts.js";

/** @param {string} symbol @param {(row: Candidate) => string} cell @returns {Column<Candidate>} */
function figure(symbol, cell) {
  return { heading: math(symbol), cell, numeric: true };
}

/** @param {number | null | undefined} value */
const optional = (value) => (value == null ? "–" : brief(value));

/** What else each selector goes by. @type {Record<string, () => Column<Candidate>[]>} */
const RANKED_BY = {
  marginal: () => [],
  sampler: () => [
    figure("w", ({ weight, idle }) => (weight === null ? (idle ? "–" : "∞") : brief(weight))),
  ],
  relaxed: () => [figure("|x|", (row) => optional(row.relaxed_flow))],
};
const OWN_SELECTOR = () => [figure("score", (row) => optional(row.score))];

const TIERS = "The Sampler puts idle arcs last, then those that overload, and pendant ones first";

/**
 * The admissible arcs of the step in hand. A row and its arc light each other, and choosing a row
 * asks why.
 * @param {App} app
 */
export function candidateTable({ store }) {
  const hitOf = (/** @type {Candidate} */ { arc }) =>
    /** @type {const} */ ({ kind: "arc", index: store.state.graph?.arc(arc) ?? -1 });
  let chosen = -1;
  const isChosen = (/** @type {Candidate} */ row) => hitOf(row).index === chosen;
  /** @type {LongTable<Candidate>} */
  const table = new LongTable({
    label: "Candidates",
    columns: [],
    // Only a recording leaves a table out.
    empty: "The table of this step did not fit in this file.",
    attributes: (row) => ({
      class: isChosen(row) ? "chosen" : row.outcome,
      // Long names do not fit in their cell.
      title: `${arcName(row.arc)}, line ${row.arc.line}. ${row.reason}`,
      "data-arc": hitOf(row).index,
    }),
    point: (row) => store.update({ hover: row && hitOf(row) }),
    choose: (row) => store.update({ subject: hitOf(row), tab: "oracle", tool: "why", hover: null }),
  });
  const waiting = h("p", { class: "remark" });

  store.watch(["explanation", "frame", "playing"], ({ explanation, frame, graph, playing }) => {
    const selected = !frame?.offering && frame?.step?.selected;
    chosen = selected && graph ? graph.arc(selected) : -1;
    table.element.hidden = !explanation;
    waiting.hidden = Boolean(explanation);
    fill(waiting, playing ? "Pause to list the candidates." : "Listing the candidates…");
    table.setRows(explanation?.arcs ?? []);
  });
  store.watch(["selector"], ({ selector }) => {
    const tiered = selector === "sampler";
    const ranks = (Object.hasOwn(RANKED_BY, selector) ? RANKED_BY[selector] : OWN_SELECTOR)();
    table.setColumns([
      { heading: "Arc", cell: ({ arc }) => arcName(arc), width: "24%" },
      figure("δ", (row) => brief(row.amount)),
      figure("Δ", (row) => brief(row.marginal)),
      ...ranks,
      {
        heading: tiered ? h("span", { title: TIERS }, "Tier") : "Verdict",
        cell(row) {
          const title = verdictOf(row, isChosen(row), tiered);
          return h("span", { title: `${title}. ${row.reason}` }, title);
        },
        numeric: true,
        width: ranks.length ? "25%" : "32%",
      },
    ]);
  });
  store.watch(["hover", "explanation", "frame", "playing"], ({ hover }) => {
    table.element.querySelector(".lit")?.classList.remove("lit");
    if (hover?.kind !== "arc") return;
    table.element.querySelector(`[data-arc="${hover.index}"]`)?.classList.add("lit");
  });
  return h("div", { class: "candidates" }, waiting, table.element);
}

/** @param {Candidate} candidate @param {boolean} chosen @param {boolean} tiered */
function verdictOf({ outcome, code, idle, overloads, pendant }, chosen, tiered) {
  if (outcome === "unknown") return "unknown";
  if (outcome === "refused") return `✕ ${code.replaceAll(/[_-]/g, " ")}`;
  if (!tiered) return chosen ? "✓ chosen" : "accepted";
  const tier = [idle && "idle", overloads && "overloads", pendant && "pendant"].filter(Boolean);
  return (chosen ? "✓ " : "") + (tier.join(", ") || "ordinary");
}
