/** @import { Answers, Imported, Summarized, Upload } from "./types.js" */
import { json, readEvents, request } from "../../core/api.js";

/**
 * Have the server read an upload. Faults in the files are part of the result, not an error.
 * @param {Upload} upload
 * @param {AbortSignal} [signal] Stops the server's work too.
 * @param {(stage: string) => void} [progress]
 * @returns {Promise<Imported>}
 */
export async function read({ parts, answers }, signal, progress) {
  const form = new FormData();
  for (const { path, content } of parts) form.append("files", content, path);
  form.append("answers", JSON.stringify(answers));
  /** @type {Imported | undefined} */
  let imported;
  for await (const events of readEvents(await request("api/imports", form, signal))) {
    for (const event of events) {
      if (event.event === "progress") progress?.(event.stage);
      if (event.event === "error") throw new Error(event.detail);
      if (event.event === "import") imported = event;
    }
  }
  if (!imported) throw new Error("The connection closed before the files were read.");
  return imported;
}

/** @param {string} id @param {number} count @param {AbortSignal} [signal] @returns {Promise<Summarized>} */
export function withTies(id, count, signal) {
  return json(`api/networks/${encodeURIComponent(id)}/ties`, { count }, signal);
}

/** Whether the user should look before anything runs. @param {Imported} imported */
export function needsALook({ answer, questions, tables }) {
  if (!answer) return questions.length > 0;
  const roles = new Set(tables.flatMap(({ columns }) => columns.map(({ role }) => role)));
  // A column that was not recognised may well be the one with the loads.
  return questions.some(
    ({ key, value, guessed }) => guessed || (roles.has(key) && value === "ignore"),
  );
}

/**
 * The answers with one more, less those that were about what it changes.
 * @param {Answers} answers
 * @param {string} key
 * @param {string} value
 * @returns {Answers}
 */
export function corrected(answers, key, value) {
  const [topic, table, column] = key.split(".");
  const outdated = (/** @type {string} */ other) => {
    if (topic === "format") return true;
    if (topic === "master") return other !== "format";
    if (topic === "column") return other === `unit.${table}.${column}`;
    const ofTheTable = [`column.${table}.`, `unit.${table}.`].some((at) => other.startsWith(at));
    return topic === "table" && ofTheTable;
  };
  const kept = Object.entries(answers).filter(([other]) => !outdated(other));
  return { ...Object.fromEntries(kept), [key]: value };
}
