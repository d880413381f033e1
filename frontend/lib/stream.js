import { readEvents, request } from "../core/api.js";

/**
 * The events of a long job, one at a time, until one of the kind `last`. An `error` event, or a
 * stream that ends early, throws.
 * @param {string} path
 * @param {object} body
 * @param {string} last
 * @param {AbortSignal} [signal]
 * @returns {AsyncGenerator<any>}
 */
export async function* eventsOf(path, body, last, signal) {
  let ended = false;
  for await (const events of readEvents(await request(path, body, signal))) {
    signal?.throwIfAborted();
    for (const event of events) {
      if (event.event === "error") throw new Error(event.detail);
      ended ||= event.event === last;
      yield event;
    }
  }
  if (!ended) throw new Error("The connection closed before the answer came.");
}
