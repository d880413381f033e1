/** @import { App } from "../../core/app.js" */
/** @import { Answer } from "../../types.js" */
import { postFiles } from "../../core/api.js";
import { fill, h } from "../../lib/dom.js";
import { count, prose } from "../../lib/words.js";

export const styles = new URL("about.css", import.meta.url);

const SUBSTATIONS = "sources-are-substations";

/** The network's description, with its notes and credit a click away. @param {App} app */
export function mount({ store, actions, shell }) {
  const about = h("div", { class: "about" });
  shell.slots.above.append(about);

  /** @param {Answer} answer */
  function makeSubstations({ network }) {
    const file = new File([JSON.stringify(network)], "network.json");
    const words = { busy: "Changing the sources…", failed: "The sources could not be changed." };
    actions.load(() => postFiles([file], { [SUBSTATIONS]: "yes" }), words);
  }

  store.watch(["answer"], ({ answer }) => {
    if (!answer) return;
    const { network, questions = [] } = answer;
    const offered = questions.some(({ key, value }) => key === SUBSTATIONS && value === "no");
    const scaled = offered ? answer.notes.find((note) => note.includes("scaled")) : undefined;
    const notes = answer.notes.filter((note) => note !== scaled);
    const size = `${count(network.nodes.length, "node")} and ${count(network.lines.length, "line")}.`;
    const more = [notes.length > 0 && count(notes.length, "note"), network.credit && "Credit"];
    const onclick = () => makeSubstations(answer);
    fill(
      about,
      h("p", { class: "description" }, prose(network.description || size)),
      more.some(Boolean) &&
        h(
          "details",
          {},
          h("summary", {}, more.filter(Boolean).join(" · ")),
          h(
            "div",
            {},
            notes.map((note) => h("p", {}, note)),
            network.credit && h("p", { class: "muted" }, network.credit),
          ),
        ),
      scaled &&
        h(
          "p",
          { class: "scaled" },
          scaled,
          " ",
          h("button", { type: "button", onclick }, "Make the sources substations"),
        ),
    );
  });
}
