/** @import { Correct } from "./questions.js" */
/** @import { Fault, Imported, Summarized } from "./types.js" */
import { Drawing } from "../../drawing/drawing.js";
import { fill, h } from "../../lib/dom.js";
import { count, number, quantity, shorten } from "../../lib/words.js";
import { Graph } from "../../run/graph.js";
import { listing } from "../step/parts.js";
import { advice, hasRemedy, SUBSTATIONS } from "./advice.js";
import { field, keysOf, tableOf } from "./questions.js";

const MOST_NAMES = 6;
const MOST_FAULTS = 20;

/** What a reading understood, with a control for everything that can be corrected. */
export class ImportView {
  #drawing = new Drawing();
  #caption = h("p", { class: "muted" });
  #picture = h("div", { class: "picture" }, this.#drawing.element, this.#caption);
  #faults = h("div", { class: "faults", tabindex: 0 });
  #findings = h("div", { class: "findings" });
  #tables = h("div");
  element = h(
    "div",
    {},
    h("div", { class: "overview" }, this.#picture, this.#faults, this.#findings),
    this.#tables,
  );
  #correct;
  #drawingControls = false;
  /** @type {Imported | null} */
  #shown = null;

  /** @param {Correct} correct */
  constructor(correct) {
    // A field that is replaced loses the focus, which is not the user leaving it.
    /** @type {Correct} */
    this.#correct = (key, value) => this.#drawingControls || correct(key, value);
    this.#drawing.on("click", ({ hit }) => hit?.kind === "node" && this.#toggleSource(hit.index));
  }

  /** @param {Imported} imported @param {(count: number) => void} ties */
  show(imported, ties) {
    const { answer, faults, notes, tables } = imported;
    const questions = new Map(imported.questions.map((question) => [question.key, question]));
    const inTables = new Set(tables.flatMap(keysOf));
    const general = [...questions.values()].filter(({ key }) => !inTables.has(key));
    // The server names a setting by its key, as the command line takes it.
    const labelled = (/** @type {string} */ note) =>
      note.replace(/(?<=Set )"([^"]+)"/, (all, key) =>
        questions.has(key) ? `"${questions.get(key)?.label}"` : all,
      );
    const remarks = notes.filter((note) => !(answer && hasRemedy(note))).map(labelled);
    this.#shown = imported;

    this.#picture.hidden = !answer;
    this.#faults.hidden = Boolean(answer);
    fill(this.#faults, faultList(faults));
    if (answer) this.#drawing.setGraph(new Graph(answer.network, answer.layout));
    fill(
      this.#caption,
      "A source has a second ring. Dashed lines are open.",
      questions.has("source") && " Click a node to make it a source, or a load again.",
    );
    this.#keepingThePlace(() => {
      fill(
        this.#findings,
        answer && facts(answer, imported.format),
        answer && advice(answer, { ties, slacks: () => this.#correct(SUBSTATIONS, "yes") }),
        general.map((question) => field(question, this.#correct)),
        remarks.length > 0 && h("h3", {}, count(remarks.length, "note")),
        remarks.length > 0 &&
          h(
            "ul",
            { "aria-label": "Notes", tabindex: 0 },
            remarks.map((note) => h("li", {}, note)),
          ),
      );
      fill(
        this.#tables,
        tables.map((table) => tableOf(table, questions, this.#correct)),
      );
    });
  }

  destroy() {
    this.#drawing.destroy();
  }

  /** @param {number} node */
  #toggleSource(node) {
    const { answer, questions = [] } = this.#shown ?? {};
    const question = questions.find(({ key }) => key === "source");
    if (!answer || !question) return;
    const sources = new Set(question.value.split(",").map((name) => name.trim()));
    const { id } = answer.network.nodes[node];
    if (!sources.delete(id)) sources.add(id);
    this.#correct("source", [...sources].filter(Boolean).join(","));
  }

  /** Replace the controls, and leave the focus, half-typed text and scrolling as they were. @param {() => void} draw */
  #keepingThePlace(draw) {
    const all = (/** @type {string} */ selector) =>
      /** @type {HTMLInputElement[]} */ ([...this.element.querySelectorAll(selector)]);
    const focused = all("[data-key]").find((control) => control === document.activeElement);
    const typed = focused?.type === "text" && focused.value !== focused.defaultValue;
    const scrolls = new Map(
      all("[data-scroll]").map((rows) => [rows.dataset.scroll, [rows.scrollLeft, rows.scrollTop]]),
    );
    this.#drawingControls = true;
    draw();
    this.#drawingControls = false;
    for (const rows of all("[data-scroll]")) {
      [rows.scrollLeft, rows.scrollTop] = scrolls.get(rows.dataset.scroll) ?? [0, 0];
    }
    const again = all("[data-key]").find(({ dataset }) => dataset.key === focused?.dataset.key);
    if (again && typed) again.value = focused.value;
    again?.focus({ preventScroll: true });
  }
}

/** @param {Fault[]} faults */
function faultList(faults) {
  const more = faults.length - MOST_FAULTS;
  return [
    h("strong", {}, "This cannot be read as it stands."),
    ...faults.slice(0, MOST_FAULTS).map(({ message }) => h("p", {}, message)),
    more > 0 && h("p", {}, `And ${count(more, "more fault")}.`),
  ];
}

/** @param {Summarized} answer @param {string} format */
function facts({ summary, network }, format) {
  const rows = [
    ["Read as", format],
    ["Nodes", number(summary.nodes)],
    ["Lines", number(summary.lines)],
    ["Loops", number(summary.loops)],
    ["Demand", quantity(summary.demand, network.unit)],
    ["Sources", names("node", summary.sources)],
    ["Open ties", names("line", summary.open)],
  ];
  return h(
    "dl",
    {},
    rows.map(([term, value]) => h("div", {}, h("dt", {}, term), h("dd", {}, value))),
  );
}

/** @param {string} noun @param {string[]} ids */
function names(noun, ids) {
  if (!ids.length) return "none";
  const short = ids.map((id) => shorten(id, 24));
  return `${noun}${ids.length > 1 ? "s" : ""} ${listing(short, MOST_NAMES)}`;
}
