import { InputError } from "../model/input-error.js";
import { quoted } from "../model/wording.js";
import { type StreamedFile, streamed } from "./draft.js";

export type Warn = (message: string) => void;

/** Small enough that what is made of a piece is collected young. */
export const PIECE_BYTES = 1 << 16;

/** Windows' numbers for the code pages that the web knows by other names. */
const CODE_PAGES: Record<string, string> = { 866: "ibm866", 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5" };

/** Text from bytes, in whichever encoding an editor or a spreadsheet saved them. */
export function decodeText(source: string | Uint8Array, warn: Warn, encoding?: string): string {
  if (typeof source === "string") return withoutMarks(source, true, true);
  return [...textPieces(streamed({ name: "", bytes: source }), warn, encoding, source.length)].join("");
}

/** The same, a piece at a time. A byte-order mark overrules `encoding`. */
export function* textPieces(
  file: StreamedFile,
  warn: Warn,
  encoding?: string,
  pieceBytes = PIECE_BYTES,
): Generator<string> {
  const head = file.read(0, 4);
  const wide = wideEncoding(head);
  if (wide === "utf-32") throw new InputError("", "the file is in UTF-32. Save it as UTF-8.");
  const named = encoding === undefined ? undefined : encodingNamed(encoding);
  const known = wide ?? (head[0] === 0xef && head[1] === 0xbb ? undefined : named);
  const decode = known ? strictDecoder(known) : lenientDecoder(warn);
  for (let start = 0; start < file.size; ) {
    let bytes = file.read(start, start + pieceBytes);
    const isLast = start + pieceBytes >= file.size;
    // No character of UTF-8 is cut in two after an ASCII byte.
    let end = bytes.length;
    while (!isLast && !known && end > 0 && bytes[end - 1] >= 0x80) end--;
    if (end > 0) bytes = bytes.subarray(0, end);
    yield withoutMarks(decode(bytes, isLast), start === 0, isLast);
    start = isLast || bytes.length === 0 ? file.size : start + bytes.length;
  }
}

/** Old DOS tools end a file with Ctrl-Z, and a file saved twice can have two byte-order marks. */
function withoutMarks(text: string, isFirst: boolean, isLast: boolean): string {
  const ended = isLast && text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return isFirst ? ended.replace(/^\ufeff+/, "") : ended;
}

export function encodingNamed(label: string): string {
  const page = /^(?:cp|windows)?-?(\d+)$/i.exec(label.trim())?.[1];
  try {
    return new TextDecoder(page ? (CODE_PAGES[page] ?? `windows-${page}`) : label).encoding;
  } catch {
    const examples = "windows-1250, windows-1251, macintosh, shift_jis or gbk";
    throw new InputError("--encoding", `unknown encoding ${quoted(label)}. Give one such as ${examples}.`);
  }
}

type Decoder = (bytes: Uint8Array, isLast: boolean) => string;

function strictDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes, isLast) => {
    try {
      return decoder.decode(bytes, { stream: true }) + (isLast ? decoder.decode() : "");
    } catch {
      throw new InputError(
        "",
        encoding.startsWith("utf-16")
          ? "the file begins as UTF-16, but is cut short or damaged. Save it again, as UTF-8."
          : `the file is not in ${encoding}. Pass another --encoding, or save it as UTF-8.`,
      );
    }
  };
}

function lenientDecoder(warn: Warn): Decoder {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let hasWarned = false;
  return (bytes) => {
    try {
      return decoder.decode(bytes);
    } catch {
      if (!hasWarned)
        warn(
          "the file is not all UTF-8, and was read as Windows-1252 where not. If names look wrong, pass --encoding, or save it as UTF-8.",
        );
      hasWarned = true;
      return decodeMixed(bytes);
    }
  };
}

function decodeMixed(bytes: Uint8Array): string {
  // Without streaming, Node 20 decodes this encoding as Latin-1 and gets the euro sign wrong.
  const legacy = new TextDecoder("windows-1252").decode(bytes, { stream: true });
  // Rows pasted together from two files can differ in encoding. Each byte is one character of the legacy text.
  const strict = new TextDecoder("utf-8", { fatal: true });
  return legacy.replace(/\P{ASCII}{2,}/gu, (run, offset: number) => {
    const isUtf8Start = bytes[offset] >= 0xc2 && bytes[offset + 1] >> 6 === 2;
    try {
      return isUtf8Start ? strict.decode(bytes.subarray(offset, offset + run.length)) : run;
    } catch {
      return run;
    }
  });
}

/** Known by a byte-order mark, or by the zero bytes that ASCII characters have in it. */
function wideEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | "utf-32" | undefined {
  const [first, second, third, fourth] = bytes;
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return "utf-32";
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}
