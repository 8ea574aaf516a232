// Talks to the server. URLs are relative, because the page's own address holds the token.

/**
 * @typedef {object} State
 * @property {number} revision grows when a watched file changes
 * @property {"scene" | "model" | "pattern"} kind
 * @property {string} file
 * @property {string} [tuningFile]
 * @property {any} [tuning]
 */

/** @typedef {{ message: string, file?: string, line?: number, frame?: number, traceback?: string[] }} Fault */

const RETRY_MILLISECONDS = 1000;

/** The server answered, but not with success. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} text the body
   */
  constructor(status, text) {
    let body;
    try {
      body = JSON.parse(text);
    } catch {
      body = null;
    }
    const error = body?.error ?? (text.trim() || `The server answered ${status}`);
    /** @type {Fault} */
    const fault = typeof error === "string" ? { message: error } : error;
    super(fault.message);
    this.status = status;
    this.fault = fault;
    this.info = body?.info;
  }
}

/**
 * Throws a Refusal unless the answer is a success.
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function request(path, options) {
  const response = await fetch(path, { cache: "no-store", ...options });
  if (!response.ok) throw new Refusal(response.status, await response.text());
  return response;
}

/**
 * @param {string} path
 * @param {unknown} body sent as JSON
 * @param {AbortSignal} [signal]
 */
export function post(path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  return request(path, { method: "POST", headers, body: JSON.stringify(body), signal });
}

/**
 * Reports the state at once and whenever it changes, for as long as the page lives.
 * @param {(state: State) => void} onState
 * @param {(connected: boolean) => void} onConnection
 */
export async function watchState(onState, onConnection) {
  for (let revision = -1; ; ) {
    /** @type {State} */
    let state;
    try {
      state = await (await request(revision < 0 ? "state" : `state?after=${revision}`)).json();
    } catch {
      onConnection(false);
      revision = -1;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
      continue;
    }
    onConnection(true);
    if (state.revision !== revision) onState(state);
    revision = state.revision;
  }
}
