/** @import { App } from "../../core/app.js" */
import { fill, h } from "../../lib/dom.js";

export const styles = new URL("chooser.css", import.meta.url);

/** The menus of networks, oracles and selectors. @param {App} app */
export function mount({ store, actions, shell }) {
  const networks = menu("Network", (id) => actions.openById(id));
  shell.slots.network.append(networks);
  // A notice too: after a failure the menu returns to the network that is still open.
  store.watch(["catalogue", "answer", "notice"], ({ catalogue, answer, notice }) => {
    if (notice?.busy) return;
    const { id = "", network } = answer ?? {};
    const name = network ? network.name || "Your network" : "Choose a network";
    const own = catalogue.examples.some((example) => example.id === id) ? [] : [{ id, name }];
    offer(networks, [...own, ...catalogue.examples], id);
    document.title = network ? `${name} · Greedyscope` : "Greedyscope";
  });

  for (const [key, label] of /** @type {const} */ ([
    ["oracle", "Oracle"],
    ["selector", "Selector"],
  ])) {
    const select = menu(label, (name) => actions.setMethod({ [key]: name }));
    shell.slots.method.append(h("label", { class: "method" }, h("span", {}, label), select));
    store.watch(["catalogue", key], (state) => {
      const known = state.catalogue[`${key}s`];
      const other = known.some(({ name }) => name === state[key]) ? [] : [{ name: state[key] }];
      const choices = [...known, ...other].map((method) => ({ ...method, id: method.name }));
      offer(select, choices, state[key]);
    });
  }
}

/** @param {string} label @param {(value: string) => void} choose */
function menu(label, choose) {
  let byPointer = false;
  const select = h("select", {
    class: "chooser",
    "aria-label": label,
    onpointerdown() {
      byPointer = true;
    },
    onkeydown() {
      byPointer = false;
    },
    onchange() {
      // Hand the arrow keys back to the playback, unless they are what is working the menu.
      if (byPointer) select.blur();
      choose(select.value);
    },
  });
  return select;
}

/**
 * @param {HTMLSelectElement} select
 * @param {{id: string, name: string, description?: string}[]} choices
 * @param {string} chosen
 */
function offer(select, choices, chosen) {
  fill(
    select,
    choices.map(({ id, name, description }) =>
      h("option", { value: id, title: description }, name),
    ),
  );
  select.value = chosen;
  select.title = select.selectedOptions[0]?.title ?? "";
}
