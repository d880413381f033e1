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
 * A function that loads a module and its style sheets, if they are not there yet, and opens it.
 * @param {App} app
 * @param {() => Promise<{open: (app: App) => void}>} load
 * @param {URL[]} styles
 */
export function opening(app, load, styles) {
  return () =>
    Promise.all([load(), ...styles.map(loadStyles)]).then(
      ([{ open }]) => open(app),
      (error) => app.actions.fail("This part could not be loaded.", error, () => location.reload()),
    );
}
