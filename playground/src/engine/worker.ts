// Runs llgen's WebAssembly module, away from the page.

import type { FromWorker, ToWorker } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  answer(): number;
}

let llgen: Promise<Exports> | undefined;

async function instantiate(module: WebAssembly.Module): Promise<Exports> {
  const instance = await WebAssembly.instantiate(module);
  return instance.exports as unknown as Exports;
}

/** Half of a surrogate pair is no Unicode. Its replacement has the same length, so offsets stay right. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}

function ask(exports: Exports, request: object): FromWorker {
  const buffer = (length: number): Uint8Array => {
    // This may grow the memory, which detaches any earlier view of it.
    const start = exports.buffer(length);
    return new Uint8Array(exports.memory.buffer, start, length);
  };
  const bytes = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  buffer(bytes.length).set(bytes);
  return JSON.parse(new TextDecoder().decode(buffer(exports.answer()))) as FromWorker;
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (data instanceof WebAssembly.Module) {
    llgen = instantiate(data);
    return;
  }
  void llgen
    ?.then((exports) => ask(exports, data))
    .catch((error: unknown): FromWorker => ({ crash: String(error) }))
    .then((reply) => {
      postMessage(reply);
    });
});
