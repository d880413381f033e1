/** @import { App } from "../../core/app.js" */
import { postFiles } from "../../core/api.js";
import { h } from "../../lib/dom.js";
import { count } from "../../lib/words.js";

export const styles = new URL("upload.css", import.meta.url);

/** Upload by button, or by a drop anywhere on the page. @param {App} app */
export function mount({ actions, shell }) {
  /** @param {File[]} files */
  function upload(files) {
    if (!files.length) return;
    const name = files.length === 1 ? files[0].name : count(files.length, "file");
    const words = { busy: `Reading ${name}…`, failed: `${name} could not be used.` };
    actions.load(() => postFiles(files), words);
  }

  const input = h("input", {
    type: "file",
    multiple: true,
    hidden: true,
    onchange() {
      upload([...(input.files ?? [])]);
      // So that the same file, once mended, can be chosen again.
      input.value = "";
    },
  });
  const title = "Open a network file, or drop one on the page";
  const button = h("button", { type: "button", title, onclick: () => input.click() }, "Upload");
  shell.slots.network.append(button, input);

  const target = h("div", { class: "drop", hidden: true }, "Drop a network to open it");
  document.body.append(target);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    target.hidden = false;
  });
  target.addEventListener("dragleave", () => {
    target.hidden = true;
  });
  addEventListener("drop", (event) => {
    target.hidden = true;
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    upload([...event.dataTransfer.files]);
  });
}
