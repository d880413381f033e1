export const styles = new URL("power.css", import.meta.url);

/**
 * The AC tab, offered for networks in kW. It loads when it is first shown.
 * @param {import("../../core/app.js").App} app
 */
export function mount(app) {
  const { store, shell, actions } = app;
  const panel = shell.addTab("power", "AC check", { hidden: true });
  store.watch(["answer"], ({ answer }) => {
    shell.setTabHidden("power", answer?.network.unit !== "kW");
  });
  let asked = false;
  store.watch(["tab"], ({ tab }) => {
    if (asked || tab !== "power") return;
    asked = true;
    import("./panel.js").then(
      ({ mountPower }) => mountPower(app, panel),
      (error) => actions.fail("The AC check could not be loaded.", error, () => location.reload()),
    );
  });
}
