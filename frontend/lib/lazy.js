/** @import { App } from "../core/app.js" */
import { h } from "./dom.js";

/** @type {Map<string, Promise<unknown>>} */
const sheets = new Map();

/** Add a style sheet to the page, once. @param {URL} url */
export function loadStyles({ href }) {
  const loaded =
    sheets.get(href) ??
    new Promise((done) => {
      document.head.append(h("link", { rel: "stylesheet", href, onload: done, onerror: done }));
    });
  sheets.set(href, loaded);
  return loaded;
}

/**
 * A function that tells the user that a module did not arrive.
 * @param {App} app
 * @param {string} what
 */
export function notLoaded({ actions }, what) {
  const advice = "Check that Greedyscope is still running.";
  // A browser remembers a failed import until the page is loaded again.
  return (/** @type {unknown} */ error) => {
    const detail = error instanceof TypeError && /import/.test(error.message) ? advice : error;
    actions.fail(`${what} could not be loaded.`, detail, () => location.reload());
  };
}

/**
 * A function that loads a module and its style sheets, if they are not there yet, and opens it.
 * @param {App} app
 * @param {() => Promise<{open: (app: App) => void}>} load
 * @param {URL[]} styles
 */
export function opening(app, load, styles) {
  return () =>
    Promise.all([load(), ...styles.map(loadStyles)]).then(
      ([{ open }]) => open(app),
      notLoaded(app, "This part"),
    );
}
