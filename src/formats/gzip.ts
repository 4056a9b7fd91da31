import { Gunzip } from "fflate";
import { InputError } from "../model/input-error.js";
import { MOST_UNPACKED_BYTES } from "../model/limits.js";
import type { StreamedFile } from "./draft.js";

/** Deflate packs a thousandfold at best, so one step never unpacks more than a few MB. */
const STEP_BYTES = 1 << 13;

/** What a gzip file holds. Reading on is cheap, and going back begins again. */
export function gunzipped(file: StreamedFile): StreamedFile {
  let size = 0;
  for (const chunk of chunksOf(file)) {
    size += chunk.length;
    if (size > MOST_UNPACKED_BYTES)
      throw new InputError("", `unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 1e6} MB. Leave some out.`);
  }
  let chunks = chunksOf(file);
  let held: Uint8Array[] = [];
  let [heldFrom, heldTo] = [0, 0];
  const read = (start: number, wanted: number): Uint8Array => {
    const end = Math.min(wanted, size);
    if (start < heldFrom) [chunks, held, heldFrom, heldTo] = [chunksOf(file), [], 0, 0];
    while (heldTo < end) {
      const { value: chunk } = chunks.next();
      if (!chunk) throw new InputError("", "changed while it was being read. Try again.");
      held.push(chunk);
      heldTo += chunk.length;
    }
    while (held.length > 0 && heldFrom + held[0].length <= start) heldFrom += held.shift()?.length ?? 0;
    const bytes = new Uint8Array(end - start);
    let at = heldFrom;
    for (const chunk of held) {
      if (at < end) bytes.set(chunk.subarray(Math.max(0, start - at), end - at), Math.max(0, at - start));
      at += chunk.length;
    }
    return bytes;
  };
  return { name: file.name, size, read };
}

function* chunksOf(file: StreamedFile): Generator<Uint8Array, undefined> {
  const ready: Uint8Array[] = [];
  const stream = new Gunzip((chunk) => ready.push(chunk));
  for (let start = 0; start < file.size; start += STEP_BYTES) {
    const bytes = file.read(start, start + STEP_BYTES);
    try {
      stream.push(bytes, start + STEP_BYTES >= file.size);
    } catch {
      throw new InputError("", "is packed with gzip, but is cut short or damaged. Fetch it again.");
    }
    yield* ready.splice(0);
  }
}
