/** @import { App } from "../../core/app.js" */
/** @import { Fold } from "../../run/fold.js" */
/** @import { Frame, Run } from "../../run/run.js" */
/** @import { Step } from "../../types.js" */
import { h } from "../../lib/dom.js";
import { arcName, count, number, signed } from "../../lib/words.js";
import { isExchange } from "../../run/run.js";
import { linesNamed, linesOn, listing } from "./parts.js";

/** Light an exchange's loop, and at the result the lines that rule a network out. @param {App} app */
export function lightExchanges({ store, drawing }) {
  store.watch(["frame", "paperStyle"], ({ frame, paperStyle }) => {
    const shown = paperStyle ? null : frame;
    const step = shown && !shown.end && isExchange(shown.step) ? shown.step : null;
    const closing = step?.selected;
    const loop = step?.loop?.filter((line) => line !== closing?.line);
    const conflict = shown?.end?.conflict;
    drawing.setOverlay(
      "loop",
      shown && loop ? { style: "evidence", ...linesOn(shown.fold, loop) } : null,
    );
    drawing.setOverlay(
      "closing",
      shown && closing ? { style: "candidate", arcs: [shown.fold.graph.arc(closing)] } : null,
    );
    drawing.setOverlay(
      "conflict",
      shown && conflict?.length ? { style: "fault", ...linesOn(shown.fold, conflict) } : null,
    );
  });
}

/** The sentence of an exchange's first beat. @param {Run} run @param {Step} step */
export function proposal(run, { t, selected, loop = [] }) {
  const over = run.steps[t - 2]?.overloaded ?? [];
  const state = over.length
    ? `The tree overloads ${linesNamed(over)}.`
    : "The tree is feasible, and could cost less.";
  const name = selected && arcName(selected);
  return `${state} Closing ${name} makes a loop of ${count(loop.length, "line")}, so one must open.`;
}

/** An exchange, part by part. @param {Run} run @param {Frame} frame @param {Step} step */
export function exchangeFacts(run, { offering, fold }, step) {
  const over = (offering ? run.steps[step.t - 2] : step)?.overloaded ?? [];
  const loads = over.map((id) => `line ${id}: ${load(fold, id)}`);
  return facts([
    step.phase === "rewire" && ["Over capacity", listing(loads, 4) || "no line any more", "fault"],
    ["The loop", linesNamed(step.loop ?? []), "evidence"],
    ["Closes", step.selected ? arcName(step.selected) : "", "candidate"],
    ["Opens", `line ${step.removed}`],
    ["Change in cost", signed(step.marginal)],
  ]);
}

/** The capacities that leave no feasible basis. @param {Frame} frame */
export function conflictFacts({ end, fold: { graph } }) {
  const limits = (end?.conflict ?? []).map(
    (id) => `line ${id} ≤ ${number(graph.lines[graph.line(id)].capacity ?? 0)}`,
  );
  return limits.length > 0 && facts([["Ruled out by", listing(limits, 40), "fault"]]);
}

/** @param {Fold} fold @param {string} id */
function load({ graph, flows }, id) {
  const line = graph.line(id);
  return `${number(Math.abs(flows[line]))} > ${number(graph.lines[line].capacity ?? 0)}`;
}

/** @param {(string[] | false)[]} rows A term, its text, and the style in which it is lit. */
function facts(rows) {
  const items = rows.flatMap((row) => {
    if (!row) return [];
    const [term, text, style = ""] = row;
    return [h("dt", {}, h("span", { class: `swatch ${style}` }), term), h("dd", {}, text)];
  });
  return h("dl", { class: "exchange" }, items);
}
