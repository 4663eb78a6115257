// Calls of the server. The addresses are relative, so they hold the page's token.
/** @import { BadCell, Problem, Result, RunEvent, Upload } from "./types.js" */
import { plain } from "./words.js";

export class Refusal extends Error {
  /**
   * @param {number} status 0 if there was no answer
   * @param {{ error: string, problems?: BadCell[] }} failure
   */
  constructor(status, { error, problems = [] }) {
    super(plain(error));
    this.status = status;
    this.problems = problems;
  }
}

const gone = () => new Refusal(0, { error: "The server does not answer. Start “siding serve” again, and open the address that it prints: your saved work will be there." });

/** @type {(method: string, path: string, body?: unknown, signal?: AbortSignal) => Promise<Response>} */
export async function send(method, path, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(`api/${path}`, { method, headers, signal, body: JSON.stringify(body) }).catch(() => Promise.reject(gone()));
  if (!response.ok) throw new Refusal(response.status, await response.json());
  return response;
}

/** @type {(method: string, path: string, body?: unknown) => Promise<any>} */
export const call = async (method, path, body) => (await send(method, path, body)).json();

/** A run of the solver. */
export class Run {
  #abort = new AbortController();
  /** @type {string | undefined} */
  #id;
  stopping = false;

  /**
   * @param {{ problem: Problem, result?: Result, certify?: boolean, draw?: boolean }} request
   * @param {(event: RunEvent) => void} onProgress
   */
  constructor(request, onProgress) {
    /** The last event, or nothing if the run was cancelled. */
    this.ended = this.#follow(request, onProgress).catch((error) => {
      if (!this.#abort.signal.aborted) throw error instanceof Refusal ? error : gone();
      return undefined;
    });
  }

  /** Ends the run with its best result. */
  stop() {
    this.stopping = true;
    if (this.#id) call("POST", `runs/${this.#id}/stop`).catch(() => {}); // if the server has gone, the run says so
  }

  /** Ends the run, and hears no more of it. */
  cancel() { this.#abort.abort(); }

  /** @type {(request: unknown, onProgress: (event: RunEvent) => void) => Promise<RunEvent>} */
  async #follow(request, onProgress) {
    for await (const line of linesOf(await send("POST", "solve", request, this.#abort.signal))) {
      this.#abort.signal.throwIfAborted();
      /** @type {RunEvent} */
      const event = JSON.parse(line);
      if (event.event === "result") return event;
      if (event.event === "failed") throw new Refusal(500, { error: event.error ?? "" });
      if (event.event === "progress") onProgress(event);
      if (event.event === "started") this.#id = event.run;
      if (event.event === "started" && this.stopping) this.stop();
    }
    throw gone();
  }
}

/** @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; (chunk = (await reader?.read())?.value) !== undefined; ) {
    const lines = chunk.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield* lines;
  }
}

/** @type {(file: File, mostBytes: number) => Promise<Upload>} */
export function uploadOf(file, mostBytes) {
  return new Promise((resolve, reject) => {
    if (file.size > mostBytes) return reject(new Error(`${file.name} is larger than the limit of ${mostBytes / 2 ** 20} MiB.`));
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, data: String(reader.result).split("base64,")[1] ?? "" });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`));
    reader.readAsDataURL(file);
  });
}
