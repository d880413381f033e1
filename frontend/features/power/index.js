/** @import { App } from "../../core/app.js" */
import { opening } from "../../lib/lazy.js";

const STYLES = ["../../lib/study.css", "power.css"].map((name) => new URL(name, import.meta.url));

/** The AC tab, offered for networks in kW. It loads when it is first shown. @param {App} app */
export function mount(app) {
  const { store, shell } = app;
  const panel = shell.addTab("power", "AC check", { hidden: true });
  store.watch(["answer"], ({ answer }) => {
    shell.setTabHidden("power", answer?.network.unit !== "kW");
  });
  const load = () => import("./panel.js").then((it) => ({ open: () => it.mountPower(app, panel) }));
  let opened = false;
  store.watch(["tab"], ({ tab }) => {
    if (tab === "power" && !opened) opening(app, load, STYLES)();
    opened ||= tab === "power";
  });
}
