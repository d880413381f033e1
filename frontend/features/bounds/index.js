import { lazyTab } from "../../lib/lazy-tab.js";

const STYLES = [new URL("bounds.css", import.meta.url)];

/** @param {import("../../core/app.js").App} app */
export function mount(app) {
  lazyTab(app, "bounds", "Bounds", () => import("./panel.js"), STYLES);
}
