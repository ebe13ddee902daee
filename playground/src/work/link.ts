// A draft in the fragment of a link, which browsers send to no server: `v1.`, and then JSON, deflated, in base64url.

import { readDraft, type Draft } from "./draft";

const PREFIX = "v1.";
/** In bytes. A short link could otherwise inflate to gigabytes. */
export const LONGEST_STATE = 2 << 20;

/** `undefined` if it is too large. */
export async function toFragment(draft: Draft): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(draft)]);
  if (json.size > LONGEST_STATE) return undefined;
  const deflated = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const binary = Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join("");
  return PREFIX + btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** `undefined` if it is damaged or too large. */
export async function fromFragment(fragment: string): Promise<Draft | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const inflated = inPieces(binary).pipeThrough(new DecompressionStream("deflate"));
    return readDraft(await new Response(inflated.pipeThrough(limited())).json());
  } catch {
    return undefined;
  }
}

/** A piece is inflated whole, to a thousand times its size at worst, so the pieces are small. */
function inPieces(binary: string): ReadableStream<BufferSource> {
  const PIECE = 1024;
  let start = 0;
  return new ReadableStream({
    pull(controller): void {
      controller.enqueue(Uint8Array.from(binary.slice(start, start + PIECE), (byte) => byte.charCodeAt(0)));
      start += PIECE;
      if (start >= binary.length) controller.close();
    },
  });
}

function limited(): TransformStream<Uint8Array, Uint8Array> {
  let length = 0;
  return new TransformStream({
    transform(chunk, controller): void {
      length += chunk.length;
      if (length > LONGEST_STATE) throw new RangeError("the link holds too much");
      controller.enqueue(chunk);
    },
  });
}
