/** @import { App } from "../../core/app.js" */
import { Drawing } from "../../drawing/drawing.js";
import { fill, h } from "../../lib/dom.js";
import { number } from "../../lib/words.js";
import { END } from "../../run/run.js";
import { editPanel, keptNetwork, toolbar } from "./controls.js";
import { Draft } from "./draft.js";
import { editable, figureOf, NOTHING, sameShape } from "./edits.js";
import { nameOf } from "./fields.js";
import { Follower } from "./follow.js";
import { inspector } from "./inspector.js";
import { middleOf, pressKey } from "./keys.js";
import { faultyItems, Marks } from "./marks.js";
import { listenToPointer } from "./pointer.js";
import { Status } from "./status.js";
import { noteOpen } from "./storage.js";

const HELP = "Drawing board. Arrows select, N adds a node, L draws a line, Enter edits.";

/**
 * The drawing board, while it is open. It has a drawing of its own in place of the page's, since a
 * draft may be ahead of the run or have no run at all.
 */
export class Board {
  #app;
  #draft;
  #follower;
  #drawing = new Drawing();
  #status = new Status();
  #surface = h("div", { class: "paper", role: "application", "aria-label": HELP, tabindex: 0 });
  #inspector;
  /** What `close` has to undo. @type {(() => void)[]} */
  #releases = [];

  /** @param {App} app @param {HTMLElement} panel Of the Edit tab. @param {() => void} closed */
  constructor(app, panel, closed) {
    const { store, shell, player } = app;
    const { answer, position, tab } = store.state;
    const draft = new Draft(answer ? editable(answer) : NOTHING);
    this.#app = app;
    this.#draft = draft;
    this.#follower = new Follower(app, draft);
    this.#inspector = inspector(draft, () => this.#focus());
    const marks = new Marks(draft, this.#drawing, () => this.#editFields());
    this.#drawing.element.append(marks.element);
    this.#surface.append(this.#drawing.element);
    const tools = toolbar(draft, () => this.finish());
    const element = h(
      "div",
      { class: "board" },
      tools,
      this.#inspector,
      this.#surface,
      this.#status.element,
    );
    shell.slots.figure.prepend(element);
    fill(panel, editPanel(draft));
    shell.setTabHidden("edit", false);
    store.update({ tab: "edit", playing: false });
    // An edit's effect shows in the result, so that is where a run not yet begun is put.
    if (!position) player.seek(END);

    // First, so that a field being left takes its text before the selection moves.
    this.#surface.addEventListener("pointerdown", () => this.#focus(), { capture: true });
    this.#surface.addEventListener("keydown", (event) => this.#key(event));
    listenToPointer(draft, this.#drawing, (point) => marks.aim(point));
    document.addEventListener("keydown", this.#undoKey);
    this.#watchDraft();
    this.#releases = [
      store.watch(["answer"], ({ answer }) => answer !== this.#follower.answer && this.#close()),
      store.watch(["frame", "run", "paperStyle"], () => this.#showRun()),
      store.watch(["hover"], ({ hover }) => {
        const mark = hover && this.#inStep() ? { [`${hover.kind}s`]: [hover.index] } : null;
        this.#drawing.setOverlay("hover", mark && { style: "focus", ...mark });
      }),
      () => {
        element.remove();
        fill(panel);
        shell.setTabHidden("edit", true);
        if (store.state.tab === "edit") store.update({ tab: tab === "edit" ? "step" : tab });
      },
      closed,
    ];
    this.#focus();
  }

  /** Take up the draft that the browser has kept. */
  resume() {
    this.#draft.replace(keptNetwork() ?? NOTHING);
  }

  /** Close, with the last edit run if it can be. */
  async finish() {
    await this.#follower.settle();
    const { faults, network } = this.#draft.state;
    this.#close();
    if (!faults.length || !network.lines.length) return;
    const title = "The drawing cannot run yet. Press Draw, then “Resume the draft”, to go on.";
    this.#app.actions.fail(title, faults[0].message);
  }

  #close() {
    if (!this.#releases.length) return;
    this.#follower.stop();
    this.#drawing.destroy();
    document.removeEventListener("keydown", this.#undoKey);
    document.body.classList.remove("behind");
    noteOpen(false);
    for (const release of this.#releases.splice(0)) release();
    // The page's drawing kept its view through the edits, and may now show nothing of them.
    this.#app.drawing.fit();
  }

  #watchDraft() {
    const [draft, drawing] = [this.#draft, this.#drawing];
    draft.watch(["network", "selected", "faults", "checking", "kept"], (state, before) => {
      const { network, selected, faults, sheet } = state;
      if (drawing.geometry?.graph !== draft.graph) {
        drawing.setGraph(draft.graph, { keepView: sheet === before.sheet });
      }
      if (network !== before.network) noteOpen(true);
      const faulty = faultyItems(draft.graph, faults);
      const of = (/** @type {string} */ kind) =>
        faulty.filter((item) => item.kind === kind).map(({ index }) => index);
      drawing.setOverlay("faults", { style: "fault", nodes: of("nodes"), lines: of("lines") });
      drawing.setOverlay(
        "selected",
        selected && { style: "focus", [selected.kind]: [selected.index] },
      );
      this.#showRun();
      if (selected && selected !== before.selected) this.#showSelected(selected);
    });
    draft.watch(["tool", "anchor"], ({ tool, anchor }) => {
      this.#surface.dataset.tool = anchor === null ? tool : "line";
    });
  }

  /** Whether the page's run is on these nodes and lines, if perhaps with earlier values. */
  #inStep() {
    const { graph } = this.#app.store.state;
    const { network, faults } = this.#draft.state;
    return Boolean(graph && !faults.length && sameShape(graph.network, network));
  }

  #showRun() {
    const { store } = this.#app;
    const { frame, paperStyle } = store.state;
    const inStep = this.#inStep();
    const { frame: last } = this.#drawing.picture;
    // While the next run is on its way the picture stays, in place of a blink.
    const stays = !frame && last && !store.state.run?.failed;
    this.#drawing.setFrame(inStep ? (stays ? last : frame) : null, { paperStyle });
    document.body.classList.toggle("behind", !inStep);
    this.#status.show(store, this.#draft);
  }

  /** @param {import("./types.js").Item} item */
  #showSelected(item) {
    const { network } = this.#draft.state;
    const { key, value } = figureOf(network, item);
    const { from, to } = network.lines[item.index] ?? {};
    const ends = item.kind === "lines" ? ` from ${from} to ${to}` : "";
    this.#app.shell.announce(`Selected ${nameOf(network, item)}${ends}, ${key} ${number(value)}.`);
    const { geometry, view } = this.#drawing;
    const point = geometry && middleOf(geometry, item);
    if (point && !view.touches(point, point, 1)) this.#drawing.zoom(1, view.toData(point));
  }

  #focus() {
    this.#surface.focus({ preventScroll: true });
  }

  #editFields() {
    const { network, selected } = this.#draft.state;
    const name = selected && figureOf(network, selected).key;
    const input = /** @type {HTMLInputElement | null} */ (
      this.#inspector.querySelector(`[name=${name}]`)
    );
    input?.focus();
    input?.select();
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.target !== this.#surface || event.ctrlKey || event.metaKey || event.altKey) return;
    if (pressKey(event, this.#draft, this.#drawing, () => this.#editFields()))
      event.preventDefault();
  }

  #undoKey = (/** @type {KeyboardEvent} */ event) => {
    const { target, key, shiftKey, ctrlKey, metaKey } = event;
    // Text that is not yet entered has the browser's own undo.
    const typing =
      target instanceof HTMLInputElement &&
      target.value !== target.defaultValue &&
      target.type === "text";
    if (!(ctrlKey || metaKey) || typing || document.querySelector(":modal")) return;
    if (!["z", "y"].includes(key.toLowerCase())) return;
    event.preventDefault();
    if (key.toLowerCase() === "y" || shiftKey) this.#draft.redo();
    else this.#draft.undo();
  };
}
