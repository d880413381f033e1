/** @import { App } from "../core/app.js" */

/**
 * A menu item's `choose`, for a module that loads when it is first chosen.
 * @param {App} app
 * @param {() => Promise<{open: (app: App) => void}>} load
 */
export function opening(app, load) {
  return () =>
    load().then(
      ({ open }) => open(app),
      (error) => app.actions.fail("This part could not be loaded.", error, () => location.reload()),
    );
}
