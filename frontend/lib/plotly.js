/**
 * Plotly is most of the page's bytes, and the first screen does not wait for it. Await this before
 * using the global.
 * @type {Promise<unknown>}
 */
export const plotlyLoaded =
  document.readyState === "complete"
    ? Promise.resolve()
    : new Promise((done) => addEventListener("load", done));
