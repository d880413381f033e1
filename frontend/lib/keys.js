const TYPING = "dialog, select, textarea, [contenteditable], input:not([type=checkbox])";

/**
 * Keys of the whole page, by `event.key`. One that belongs to the browser, to the control in
 * focus, or to a listener that has called `preventDefault`, is left alone.
 * @param {Record<string, (event: KeyboardEvent) => void>} handlers
 * @param {AbortSignal} [signal] Borrow the keys from the page's own handlers, until it aborts.
 */
export function onKeys(handlers, signal) {
  /** @param {KeyboardEvent} event */
  function listener(event) {
    if (!Object.hasOwn(handlers, event.key) || isTaken(event)) return;
    event.preventDefault();
    handlers[event.key](event);
  }
  if (signal) document.addEventListener("keydown", listener, { signal });
  else addEventListener("keydown", listener);
}

/** @param {KeyboardEvent} event */
function isTaken({ key, target, defaultPrevented, altKey, ctrlKey, metaKey }) {
  if (defaultPrevented || altKey || ctrlKey || metaKey) return true;
  if (!(target instanceof Element) || target.matches(".timeline input")) return false;
  // The focus stays in a dialog that has just closed until the next frame.
  if (target.closest("dialog:not([open])")) return false;
  // A clicker has no other keys, so it works wherever the lecturer left the focus.
  if (key.startsWith("Page")) return Boolean(target.closest("dialog, textarea"));
  return Boolean(target.closest(key === " " ? `${TYPING}, input, button, summary` : TYPING));
}
