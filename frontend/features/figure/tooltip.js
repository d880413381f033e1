/** @import { App } from "../../core/app.js" */
/** @import { Fold } from "../../run/fold.js" */
/** @import { Graph } from "../../run/graph.js" */
import { fill, h } from "../../lib/dom.js";
import { arcName, number, quantity, signed } from "../../lib/words.js";

/** The facts on the arc or node under the pointer, or under a finger's tap. @param {App} app */
export function mountTooltip({ store, drawing }) {
  const tip = h("div", { class: "tooltip", hidden: true });
  drawing.element.append(tip);
  store.watch(["graph", "frame"], () => {
    tip.hidden = true;
  });
  for (const kind of /** @type {const} */ (["hover", "click"])) {
    drawing.on(kind, ({ hit, point: [x, y] }) => {
      const { graph, frame } = store.state;
      // A feature may have put a network of its own on the drawing.
      tip.hidden = !hit || graph !== drawing.geometry?.graph;
      if (tip.hidden || !hit || !graph) return;
      const [title, ...facts] = (hit.kind === "arc" ? arcFacts : nodeFacts)(
        graph,
        hit.index,
        frame?.fold,
      );
      fill(
        tip,
        h("strong", {}, title),
        facts.map((fact) => fact && h("p", {}, fact)),
      );
      const { clientWidth, clientHeight } = drawing.element;
      tip.style.left = `${Math.max(0, Math.min(x + 14, clientWidth - tip.offsetWidth))}px`;
      const below = y + 16 + tip.offsetHeight < clientHeight;
      tip.style.top = `${below ? y + 16 : y - 12 - tip.offsetHeight}px`;
    });
  }
}

/** @param {Graph} graph @param {number} arc @param {Fold} [fold] */
function arcFacts(graph, arc, fold) {
  const { id, cost, capacity, fixed, open } = graph.lines[arc >> 1];
  const { unit } = graph.network;
  const state = fold?.stateOf(arc);
  const flow = fold?.flowAlong(arc) ?? 0;
  return [
    arcName(graph.named(arc)) + (state ? `, ${state}` : ""),
    `Line ${id}, cost ${number(cost)}`,
    capacity != null && `Capacity ${quantity(capacity, unit)}`,
    state === "selected" &&
      `Flow ${quantity(Math.abs(flow), unit)}${flow < 0 ? ", against the arc" : ""}`,
    fixed && "Fixed",
    open && "Open in the file",
  ];
}

/** @param {Graph} graph @param {number} node @param {Fold} [fold] */
function nodeFacts(graph, node, fold) {
  const { id, slack, supply = 0, demand = 0 } = graph.nodes[node];
  const { unit } = graph.network;
  const shared = slack && graph.nodes.some((other) => other.slack && other.id !== id);
  return [
    `${slack ? "Substation" : "Node"} ${id}`,
    supply > 0 && `Supply ${quantity(supply, unit)}`,
    demand > 0 && `Demand ${quantity(demand, unit)}`,
    fold &&
      `Remaining value ${signed(fold.remaining(node))}${shared ? ", shared by all substations" : ""}`,
  ];
}
