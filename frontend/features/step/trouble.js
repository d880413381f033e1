/** @import { App } from "../../core/app.js" */
/** @import { Run } from "../../run/run.js" */
import { fill, h } from "../../lib/dom.js";
import { number } from "../../lib/words.js";

/** A run that is slow, was cancelled or failed: what happened, and the way on. @param {App} app */
export function trouble({ store, actions, player, drawing }) {
  const stage = h("span");
  const cancel = h("button", { type: "button", onclick: () => actions.cancel() }, "Cancel");
  // It stays in place while its words change, so that a click on it cannot miss.
  const working = h("div", { class: "working", role: "status" }, stage, cancel);
  const stopped = h("div", { class: "stopped" });

  /** @param {Run} run */
  function stop({ failure, steps }) {
    const kept = steps.length > 0 && `The steps up to ${number(steps.length)} are kept.`;
    const button = (/** @type {string} */ label, /** @type {() => void} */ onclick) =>
      h("button", { type: "button", onclick }, label);
    return [
      h("p", {}, h("strong", {}, failure?.detail ?? "The run was cancelled."), " ", kept),
      failure?.traceback && h("pre", { tabindex: 0 }, failure.traceback),
      failure?.arc && button("Show where", () => player.seek(steps.length + 0.5)),
      button("Run again", () => actions.rerun()),
    ];
  }

  store.watch(["run", "received"], ({ run }) => {
    working.hidden = !run?.stage || run.failed || Boolean(run.end);
    fill(stage, run?.stage && `${run.stage}…`);
    stopped.hidden = !run?.failed;
    fill(stopped, run?.failed && stop(run));
  });
  store.watch(["run", "received", "frame"], ({ run, frame }) => {
    const arc = frame?.position === run?.steps.length && run?.failure?.arc;
    drawing.setOverlay("failure", arc ? { style: "fault", arcs: [run.graph.arc(arc)] } : null);
  });
  return [working, stopped];
}
