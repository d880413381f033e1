export const styles = new URL("bounds.css", import.meta.url);

/** The Bounds tab, which loads when it is first shown. @param {import("../../core/app.js").App} app */
export function mount(app) {
  const panel = app.shell.addTab("bounds", "Bounds");
  let loading = false;
  const load = async () => {
    if (loading || app.store.state.tab !== "bounds") return;
    loading = true;
    try {
      (await import("./panel.js")).mountPanel(app, panel);
    } catch (error) {
      app.actions.fail("The Bounds panel could not be loaded.", error, () => location.reload());
    }
  };
  app.store.watch(["tab"], load);
}
