import { InputError } from "../model/input-error.js";

export type Warn = (message: string) => void;

/** Text from bytes, in whichever encoding an editor or a spreadsheet saved them. */
export function decodeText(source: string | Uint8Array, warn: Warn): string {
  const text = typeof source === "string" ? source : decodeBytes(source, warn);
  // Old DOS tools end a file with Ctrl-Z, and a file saved twice can have two byte-order marks.
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/^\ufeff+/, "");
}

function decodeBytes(bytes: Uint8Array, warn: Warn): string {
  const encoding = wideEncoding(bytes);
  if (encoding === "utf-32") throw new InputError("", "the file is in UTF-32. Save it as UTF-8.");
  try {
    return new TextDecoder(encoding ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (encoding)
      throw new InputError("", "the file begins as UTF-16, but is cut short or damaged. Save it again, as UTF-8.");
  }
  warn("the file is not all UTF-8, and was read as Windows-1252 where not. If names look wrong, save it as UTF-8.");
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
