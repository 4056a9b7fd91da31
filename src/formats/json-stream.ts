import { InputError } from "../model/input-error.js";
import { MOST_MARKET_ROWS } from "../model/limits.js";
import { figure } from "../model/wording.js";
import { PIECE_BYTES } from "./decode.js";
import type { StreamedFile } from "./draft.js";
import { parseJson } from "./json.js";

const MARKS = [...'"\\{}:\n'].map((mark) => mark.charCodeAt(0));

/** The objects of a list, or those that follow each other, as their text comes. */
export function* recordsIn(pieces: Iterable<string>): Generator<unknown> {
  const [quote, backslash, open, close, , lineFeed] = MARKS;
  let [depth, isQuoted, isEscaped] = [0, false, false];
  /** What has been read of the record or the gap in hand, and where that began. */
  let [held, heldLine, heldColumn] = ["", 0, 0];
  let [line, column] = [0, 0];
  let isList: boolean | undefined;
  // Put back in its place, a text that is no JSON gets the parser's own words, with the right line and column.
  const parseInPlace = (text: string, lead = ""): unknown =>
    parseJson(`${"\n".repeat(heldLine)}${lead.padStart(heldColumn)}${text}`);
  const refuseGap = (text: string): never => {
    parseInPlace(text, isList === undefined ? "" : isList ? "[{}" : "{}");
    throw new InputError(`line ${heldLine + 1}`, "expected a record in braces. Remove what else is in the list.");
  };
  for (const piece of pieces) {
    let start = 0;
    for (let at = 0; at < piece.length; at++, column++) {
      const mark = piece.charCodeAt(at);
      if (mark === lineFeed) [line, column, isQuoted] = [line + 1, -1, false];
      else if (isEscaped) isEscaped = false;
      else if (mark === quote) isQuoted = !isQuoted;
      else if (isQuoted) isEscaped = mark === backslash;
      else if (mark === open && depth++ === 0) {
        const gap = held + piece.slice(start, at);
        if (!(isList === undefined ? ["[", ""] : [isList ? "," : ""]).includes(gap.trim())) refuseGap(`${gap}{}]`);
        isList ??= gap.includes("[");
        [held, start, heldLine, heldColumn] = ["", at, line, column];
      } else if (mark === close && depth > 0 && --depth === 0) {
        const text = held + piece.slice(start, at + 1);
        let record: unknown;
        try {
          record = parseJson(text);
        } catch {
          parseInPlace(text);
        }
        yield record;
        [held, start, heldLine, heldColumn] = ["", at + 1, line, column + 1];
      }
    }
    held += piece.slice(start);
  }
  if (depth > 0) parseInPlace(held);
  if (held.trim() !== (isList ? "]" : "")) refuseGap(held);
}

/** Counts the records at each depth by their braces. An object that is a field's value is none. */
class RecordCounter {
  most = 0;
  private readonly countAt = new Int32Array(16);
  private depth = 0;
  private last = 0;
  private isQuoted = false;
  private isEscaped = false;

  add(bytes: Uint8Array): void {
    const [quote, backslash, open, close, colon] = MARKS;
    let { depth, last, isQuoted } = this;
    let at = Number(this.isEscaped);
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === quote) isQuoted = !isQuoted;
      else if (isQuoted) {
        if (byte === backslash) at++;
      } else if (byte > 32) {
        if (byte === close) depth--;
        else if (byte === open && ++depth < this.countAt.length && last !== colon) this.countAt[depth]++;
        last = byte;
      }
    }
    Object.assign(this, { depth, last, isQuoted, isEscaped: at > bytes.length, most: Math.max(...this.countAt) });
  }
}

/** Refuses too many records without keeping any, if the first ones suggest that there are. */
export function checkRecordCount(file: StreamedFile): void {
  const counter = new RecordCounter();
  for (let start = 0; start < file.size; start += PIECE_BYTES) {
    const bytes = file.read(start, start + PIECE_BYTES);
    counter.add(bytes);
    if (counter.most > MOST_MARKET_ROWS) throw tooManyRecords();
    if (start === 0 && (counter.most * file.size) / bytes.length < 0.5 * MOST_MARKET_ROWS) return;
  }
}

export function tooManyRecords(): InputError {
  return new InputError("", `the limit is ${figure(MOST_MARKET_ROWS)} records. Leave some out.`);
}
