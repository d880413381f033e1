/** @import { App } from "../../core/app.js" */
/** @import { Overlay } from "../../drawing/style.js" */
/** @import { Fold } from "../../run/fold.js" */
/** @import { Frame, Run } from "../../run/run.js" */
/** @import { Step } from "../../types.js" */
import { h } from "../../lib/dom.js";
import { arcName, number, signed } from "../../lib/words.js";
import { isExchange } from "../../run/run.js";
import { linesNamed, linesOn, listing } from "./parts.js";

/** @param {App} app */
export function lightExchanges({ store, drawing }) {
  store.watch(["frame", "paperStyle"], ({ frame, paperStyle }) => {
    const overlays = frame && !paperStyle ? exchangeOverlays(frame) : null;
    for (const name of ["loop", "closing", "conflict"]) {
      drawing.setOverlay(name, overlays?.get(name) ?? null);
    }
  });
}

/** An exchange's loop, and at the result the lines that rule a network out. @param {Frame} frame */
export function exchangeOverlays({ step, end, fold }) {
  /** @type {Map<string, Overlay>} */
  const overlays = new Map();
  if (end?.conflict?.length) {
    overlays.set("conflict", { style: "fault", ...linesOn(fold, end.conflict) });
  }
  if (!end && step?.selected && isExchange(step)) {
    const loop = step.loop?.filter((line) => line !== step.selected?.line) ?? [];
    overlays.set("loop", { style: "evidence", ...linesOn(fold, loop) });
    overlays.set("closing", { style: "candidate", arcs: [fold.graph.arc(step.selected)] });
  }
  return overlays;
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
