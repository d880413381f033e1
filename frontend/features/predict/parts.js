// What predict mode and the lessons both build with.

/** @import { App } from "../../core/app.js" */
/** @import { State } from "../../core/state.js" */
/** @import { Child } from "../../lib/dom.js" */
/** @import { Graph } from "../../run/graph.js" */
/** @import { RunRequest } from "../../types.js" */
import { button, h } from "../../lib/dom.js";
import { Run } from "../../run/run.js";

/** An app, for as long as a question lasts. @typedef {{app: App, signal: AbortSignal}} Session */

/**
 * Watch the store until the session ends.
 * @param {Session} session
 * @param {(keyof State)[]} keys
 * @param {(state: Readonly<State>, before: Readonly<State>) => void} listener
 */
export function watch({ app, signal }, keys, listener) {
  const stop = app.store.watch(keys, listener);
  if (signal.aborted) stop();
  signal.addEventListener("abort", stop);
}

/**
 * A setter for an overlay that leaves the drawing when the session ends.
 * @param {Session} session
 * @param {string} name
 * @param {import("../../drawing/style.js").Overlay["style"]} style
 * @returns {(marks: {arcs?: number[], lines?: number[]} | null) => void}
 */
export function overlay({ app: { drawing }, signal }, name, style) {
  signal.addEventListener("abort", () => drawing.setOverlay(name, null));
  return (marks) => signal.aborted || drawing.setOverlay(name, marks && { style, ...marks });
}

/** A run that is not on show, to its end. @param {App} app @param {Graph} graph @param {RunRequest} request */
export async function wholeRun({ source }, graph, request) {
  const run = await new Run(graph, request).read(source, new AbortController().signal);
  if (!run.end) throw new Error(run.failure?.detail ?? "The run stopped before its end.");
  return run;
}

/** @param {boolean} right @param {(Child | Child[])[]} content */
export function verdict(right, ...content) {
  const sign = h("span", { "aria-hidden": "true" }, right ? "✓" : "✕");
  return h("div", { class: `graded ${right ? "right" : "wrong"}` }, sign, h("div", {}, ...content));
}

/** @param {string} what @param {unknown} error @param {() => void} retry */
export function trouble(what, error, retry) {
  const detail = error instanceof Error ? error.message : String(error);
  const faults = detail.split("\n").map((fault) => h("p", {}, fault));
  return h("div", { class: "setback" }, h("strong", {}, what), faults, button("Try again", retry));
}
