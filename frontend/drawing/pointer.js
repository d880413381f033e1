/** @import { Drawing } from "./drawing.js" */
/** @import { Hit } from "./hit.js" */
/** @import { Point } from "./view.js" */
import { distance } from "./geometry.js";

/**
 * @typedef {object} Gesture
 * @property {Hit | null} hit
 * @property {Point} point On the screen, from the drawing's top left corner.
 * @property {PointerEvent} event
 */

/**
 * A `press` listener that returns true claims the gesture: the drawing does not pan, and the
 * listener follows the pointer itself. A `click` is a press released where it began.
 * @typedef {Record<"hover" | "press" | "click", Set<(gesture: Gesture) => unknown>>} Listeners
 */

const CLICK_SLOP = 5;

/**
 * Turn pointer events into gestures. Plotly's own events know only the points of its traces.
 * @param {Drawing} drawing
 * @param {HTMLElement} surface
 * @returns {Listeners}
 */
export function listenToPointer(drawing, surface) {
  /** @type {Listeners} */
  const listeners = { hover: new Set(), press: new Set(), click: new Set() };
  /** @param {keyof Listeners} kind @param {PointerEvent} event */
  const tell = (kind, event, inside = true) => {
    const point = drawing.pointOf(event);
    const gesture = { hit: inside ? drawing.hitAt(point) : null, point, event };
    return [...listeners[kind]].map((listener) => listener(gesture)).includes(true);
  };
  let claimed = false;
  surface.addEventListener("pointermove", (event) => event.buttons || tell("hover", event));
  surface.addEventListener("pointerleave", (event) => tell("hover", event, false));
  surface.addEventListener("pointerdown", (down) => {
    if (down.button) return;
    claimed = tell("press", down);
    // Plotly covers the page during a press, so the release lands outside the drawing.
    const release = (/** @type {PointerEvent} */ up) => {
      const moved = distance([down.clientX, down.clientY], [up.clientX, up.clientY]);
      if (moved < CLICK_SLOP) tell("click", up);
    };
    addEventListener("pointerup", release, { once: true });
  });
  for (const kind of ["mousedown", "touchstart"]) {
    surface.addEventListener(kind, (event) => claimed && event.stopPropagation(), {
      capture: true,
      passive: true,
    });
  }
  return listeners;
}
