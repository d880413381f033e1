/** @import { App } from "../../core/app.js" */
/** @import { Drawing } from "../../drawing/drawing.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Item } from "./types.js" */
import { number } from "../../lib/words.js";
import { figureOf, sameShape } from "./edits.js";
import { nameOf } from "./fields.js";
import { middleOf } from "./keys.js";
import { faultyItems } from "./marks.js";

/**
 * Keep the draft on a drawing, with the page's run on it whenever that fits.
 * @param {App} app
 * @param {Draft} draft
 * @param {Drawing} drawing
 * @returns {() => void} Stops following the page.
 */
export function keepDrawn({ store, shell }, draft, drawing) {
  function showRun() {
    const { graph, run, frame, hover, paperStyle } = store.state;
    const { network, faults } = draft.state;
    // The run may still have earlier values, so long as it has these nodes and lines.
    const fits = graph && !faults.length && sameShape(graph.network, network);
    // While the next run is on its way the picture stays, in place of a blink.
    const shown = frame ?? (run?.failed ? null : drawing.picture.frame);
    drawing.setFrame(fits ? shown : null, { paperStyle });
    drawing.setOverlay(
      "hover",
      fits && hover ? { style: "focus", [`${hover.kind}s`]: [hover.index] } : null,
    );
  }

  /** @param {Item} item */
  function reveal(item) {
    const { network } = draft.state;
    const { key, value } = figureOf(network, item);
    const { from, to } = network.lines[item.index] ?? {};
    const ends = item.kind === "lines" ? ` from ${from} to ${to}` : "";
    shell.announce(`Selected ${nameOf(network, item)}${ends}, ${key} ${number(value)}.`);
    const { geometry, view } = drawing;
    const point = geometry && middleOf(geometry, item);
    if (point && !view.touches(point, point, 1)) drawing.zoom(1, view.toData(point));
  }

  draft.watch(["network", "selected", "faults"], ({ selected, faults, sheet }, before) => {
    const { graph } = draft;
    if (drawing.geometry?.graph !== graph)
      drawing.setGraph(graph, { keepView: sheet === before.sheet });
    const faulty = faultyItems(graph, faults);
    const [nodes, lines] = ["nodes", "lines"].map((kind) =>
      faulty.filter((item) => item.kind === kind).map(({ index }) => index),
    );
    drawing.setOverlay("faults", { style: "fault", nodes, lines });
    drawing.setOverlay(
      "selected",
      selected && { style: "focus", [selected.kind]: [selected.index] },
    );
    showRun();
    if (selected && selected !== before.selected) reveal(selected);
  });
  return store.watch(["frame", "run", "hover", "paperStyle"], showRun);
}
