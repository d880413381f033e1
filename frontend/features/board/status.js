/** @import { App } from "../../core/app.js" */
/** @import { Draft } from "./draft.js" */
import { fill, h } from "../../lib/dom.js";
import { count, math, number, quantity, signed } from "../../lib/words.js";
import { advice } from "../upload/advice.js";
import { withSlacks } from "./edits.js";
import { faultyItems } from "./marks.js";

const MOST_FAULTS = 5;

/** Under the drawing: what the edit led to, or what stops the run and its remedy. */
export class Status {
  element = h("div", { class: "status", role: "status", tabindex: 0 });
  /** The costs of the last two networks that ran to their end. @type {{id: string, cost: number}[]} */
  #results = [];

  /** @param {App["store"]} store @param {Draft} draft */
  show({ state: { run, answer } }, draft) {
    const { network, faults, checking, kept } = draft.state;
    const unkept =
      !kept &&
      h(
        "p",
        { class: "fault" },
        "This browser has no room to keep the draft. Export it to be safe.",
      );
    if (!network.lines.length) {
      const next = network.nodes.length
        ? "Draw a line from it to a load."
        : "The first node is the substation.";
      return fill(this.element, h("p", {}, `Nothing to run yet. ${next}`));
    }
    if (faults.length) return fill(this.element, faultsOf(draft), unkept);
    const end = !checking && run?.end;
    if (!end || !answer)
      return fill(
        this.element,
        h("p", {}, run?.failed && !checking ? "The run stopped." : "Running…"),
      );

    if (this.#results.at(-1)?.id !== answer.id) this.#results = this.#results.slice(-1);
    else this.#results.pop();
    const before = this.#results.at(-1)?.cost;
    this.#results.push({ id: answer.id, cost: end.cost });
    const rise = before === undefined ? 0 : end.cost - before;
    const changed =
      Math.abs(rise) > 1e-9 * end.cost && `, ${signed(rise)} from ${number(before ?? 0)}`;
    fill(
      this.element,
      h(
        "p",
        { class: "outcome" },
        math("f(S)"),
        ` = ${quantity(end.cost, network.unit)}`,
        changed,
        `. ${end.status === "feasible" ? `Feasible, with ${count(end.open.length, "line")} open.` : end.sentence}`,
      ),
      advice(answer, { slacks: () => draft.edit(withSlacks(network)) }),
      unkept,
    );
  }
}

/** @param {Draft} draft */
function faultsOf(draft) {
  const { faults } = draft.state;
  const rows = faults.slice(0, MOST_FAULTS).map((fault) => {
    const [item] = faultyItems(draft.graph, [fault]);
    const show =
      item &&
      h("button", { type: "button", onclick: () => draft.update({ selected: item }) }, "Select");
    return h("p", { class: "fault" }, fault.message, " ", show);
  });
  const more = faults.length - rows.length;
  return more ? [...rows, h("p", {}, `And ${count(more, "more fault")}.`)] : rows;
}
