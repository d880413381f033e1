/** @import { App } from "../../core/app.js" */
/** @import { Child } from "../../lib/dom.js" */
/** @import { Choices } from "./types.js" */
import { fill, h } from "../../lib/dom.js";

/** Kept from one dialog to the next, so that a paper's figures match. @type {Choices} */
const choices = { area: "whole", caption: "sets", theme: "light", legend: true };

/** The dialog of a picture: its choices, a preview, a line for messages, and its buttons. */
export class Workbench {
  choices = choices;
  #image = h("img");
  #status = h("p", { role: "status" });
  #form = h("fieldset", { class: "choices", "aria-label": "Options" });
  #preview = h("div", { class: "preview" }, this.#image);

  /**
   * @param {App} app
   * @param {string} title
   * @param {{fields?: Child[], buttons: Child[], changed: () => void}} parts
   */
  constructor({ shell, drawing, player }, title, { fields = [], buttons, changed }) {
    player.pause();
    choices.area = drawing.zoomed ? "screen" : "whole";
    const legend = h("input", {
      type: "checkbox",
      checked: choices.legend,
      oninput: () => Object.assign(choices, { legend: legend.checked }),
    });
    fill(
      this.#form,
      fields,
      menu("Show", "area", { whole: "The whole network", screen: "What the screen shows" }),
      menu("Caption", "caption", { sets: "The sets", sentence: "The sentence", none: "None" }),
      menu("Colours", "theme", { light: "Light", dark: "Dark" }),
      h("label", {}, legend, "Legend"),
    );
    this.#form.addEventListener("input", changed);
    const foot = h("div", { class: "foot" }, this.#status, buttons);
    this.dialog = shell.dialog(title, this.#form, this.#preview, foot);
    this.dialog.classList.add("export");
    this.dialog.addEventListener("close", () => URL.revokeObjectURL(this.#image.src));
  }

  /** @param {Blob} picture @param {string} description */
  show(picture, description) {
    URL.revokeObjectURL(this.#image.src);
    Object.assign(this.#image, { src: URL.createObjectURL(picture), alt: description });
  }

  /** @param {(Child | Child[])[]} message */
  say(...message) {
    this.#status.className = "muted";
    fill(this.#status, ...message);
  }

  /** @param {unknown} error */
  complain(error) {
    this.#status.className = "fault";
    fill(this.#status, error instanceof Error ? error.message : String(error));
  }

  /** @param {boolean} locked */
  lock(locked) {
    this.#form.disabled = locked;
  }
}

/** @param {string} label @param {"area" | "caption" | "theme"} key @param {Record<string, string>} names */
function menu(label, key, names) {
  const select = h(
    "select",
    { "aria-label": label, oninput: () => Object.assign(choices, { [key]: select.value }) },
    Object.entries(names).map(([value, name]) =>
      h("option", { value, selected: value === choices[key] }, name),
    ),
  );
  return h("label", {}, label, select);
}
