import { InputError } from "../model/input-error.js";

const ADVICE = "Save its prices as CSV, JSON or .xlsx.";

/** By how a file begins, with a character for each byte, or else by how its name ends. */
const FOREIGN: [format: string, start: RegExp | undefined, ending?: RegExp][] = [
  ["an old or password-protected Excel file", /^\xd0\xcf.\xe0/],
  ["an OpenDocument file", /^PK.{28}mimetypeapplication\/vnd\.oasis/s],
  ["a zip archive", undefined, /\.zip$/i],
  ["an archive", /^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\W|\(\xb5\/\xfd|.{257}ustar)/s],
  ["a PDF document", /^%PDF-/],
  ["an SQLite database", /^SQLite format 3/],
  ["a Parquet file", /^PAR1\W/],
  ["a picture", /^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/],
  ["a web page", /^\W*<(!doctype html|html|table)\b/i],
  ["XML", /^\W*<\?xml/, /\.xml$/i],
  ["YAML", undefined, /\.ya?ml$/i],
  ["TOML", undefined, /\.toml$/i],
  ["SQL", undefined, /\.sql$/i],
];
export const SIGNATURE_BYTES = 300;

/** The refusal of a file in a format that is known, and not read. */
export function foreignFormat(start: string, name: string): InputError | undefined {
  const format = FOREIGN.find(([, begins, ending]) => begins?.test(start) || ending?.test(name))?.[0];
  return format ? new InputError("", `is ${format}, a format that dtp does not read. ${ADVICE}`) : undefined;
}

export function unknownFormat(): InputError {
  return new InputError(
    "",
    `has no market table: it is not in rows and columns, or any format that dtp reads. ${ADVICE}`,
  );
}
