// The requests that the page makes.

/** @import { Fault, Outline, Question, Start, State, View } from "./types" */
import { say } from "./say.js";

/** @type {{ error: Fault }} */
const GONE = {
  error: { message: say("page-server-gone"), help: say("page-server-gone-help") },
};

/** @param {object} job @param {AbortSignal} [signal] */
const post = (job, signal) =>
  fetch("/ask", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(job),
    signal,
  });

/** @param {object} job @param {AbortSignal} [signal] */
const ask = (job, signal) =>
  post(job, signal)
    .then((reply) => reply.json())
    .catch(() => GONE);

/** @returns {Promise<Start>} */
export const askStart = async () => (await fetch("/start")).json();

/** @param {string} name @param {string} content @returns {Promise<{ text: string, notes: string[] } | { error: Fault }>} */
export const askModel = (name, content) => ask({ want: "model", name, content });

/** @param {State} state @param {AbortSignal} signal @returns {Promise<Outline | { error: Fault }>} */
export const askOutline = ({ model, values }, signal) =>
  ask({ want: "outline", model, values: [...values] }, signal);

/** @param {Question} question @param {string[]} parts @param {AbortSignal} signal @returns {Promise<View>} */
export const askView = ({ words, table }, parts, signal) =>
  ask({ want: "view", words, table: table?.content, parts }, signal);

/** @param {Question} question @param {string} format @returns {Promise<Blob | { error: Fault }>} */
export async function askFile({ words, table }, format) {
  try {
    const reply = await post({ want: "file", words, table: table?.content, format });
    return await (reply.headers.get("content-type") === "application/json"
      ? reply.json()
      : reply.blob());
  } catch {
    return GONE;
  }
}
