/** @import { Answer, Network, RunEvent, Source } from "../types.js" */

const LOST = "The server cannot be reached. Check that Greedyscope is still running.";

/** A request that failed. The message is for the user; `body` is the server's JSON, if any. */
export class ApiError extends Error {
  /** @param {string} message @param {any} [body] @param {number} [status] 0 without an answer. */
  constructor(message, body = null, status = 0) {
    super(message);
    this.body = body;
    this.status = status;
    /** The server gave no answer, so the same request may work later. */
    this.lost = message === LOST;
  }
}

/**
 * GET, or POST a form or JSON. Paths are relative, since a proxy may put the page under one.
 * @param {string} path
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 */
export async function request(path, body, signal) {
  /** @type {RequestInit} */
  let init = {};
  if (body instanceof FormData) init = { method: "POST", body };
  else if (body) {
    const headers = { "Content-Type": "application/json" };
    init = { method: "POST", headers, body: JSON.stringify(body) };
  }
  const response = await fetch(path, { ...init, signal }).catch(lost);
  if (response.ok) return response;
  const refusal = await response.json().catch(() => null);
  // A proxy answers for a server that is down.
  if (!refusal && [502, 503, 504].includes(response.status)) throw new ApiError(LOST);
  const fallback = `The server answered ${response.status} ${response.statusText}`.trim();
  throw new ApiError(
    typeof refusal?.detail === "string" ? refusal.detail : `${fallback}.`,
    refusal,
    response.status,
  );
}

/** As `request`, for a JSON answer. @param {Parameters<typeof request>} args */
export async function json(...args) {
  return (await request(...args)).json().catch(lost);
}

/** @param {Error} error @returns {never} */
function lost(error) {
  throw error.name === "AbortError" ? error : new ApiError(LOST);
}

/**
 * The JSON data of Server-Sent Events, a batch for each chunk that arrives.
 * @param {Response} response
 * @returns {AsyncGenerator<any[]>}
 */
export async function* readEvents(response) {
  if (!response.body) return;
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const { done, value } = await reader.read().catch(lost);
    if (done) return;
    // The server writes each event's JSON on one line.
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    yield lines.filter((line) => line.startsWith("data:")).map((line) => JSON.parse(line.slice(5)));
  }
}

/** @param {Network} network @returns {Promise<Answer>} */
export function postNetwork(network) {
  return json("api/networks", network);
}

/** @type {Source} */
export const server = {
  async catalogue() {
    const [examples, methods] = await Promise.all([json("api/examples"), json("api/methods")]);
    return { examples, ...methods };
  },
  network: (id) => json(`api/networks/${encodeURIComponent(id)}`),
  async *events(run, signal) {
    const response = await request("api/runs", { ...run, sets: "delta", progress: true }, signal);
    let last = "";
    for await (const events of /** @type {AsyncGenerator<RunEvent[]>} */ (readEvents(response))) {
      last = events.at(-1)?.event ?? last;
      yield events;
    }
    if (last !== "end" && last !== "error") throw new ApiError(LOST);
  },
  explanations: (run, steps, signal) => json("api/explanations", { ...run, ...steps }, signal),
  why: (run, question, signal) => json("api/why", { ...run, ...question }, signal),
  history: (run, signal) => json("api/history", run, signal),
  reachable: () =>
    fetch("healthz", { signal: AbortSignal.timeout(5000) }).then(
      ({ ok }) => ok,
      () => false,
    ),
};
