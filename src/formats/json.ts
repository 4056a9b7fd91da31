import { printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../model/input-error.js";
import { checkJsonLimits } from "../model/limits.js";
import { printable, quoted } from "../model/wording.js";

const SYNTAX_FAULTS: Record<string, string> = {
  InvalidCommentToken: "JSON has no comments. Remove this one",
  PropertyNameExpected: "expected a name in double quotes. Look for a comma too many before it",
  ValueExpected: "expected a value. Look for a comma too many before it",
  ColonExpected: "expected a colon",
  CommaExpected: "expected a comma",
  CloseBraceExpected: "expected }. Is the file cut short?",
  CloseBracketExpected: "expected ]. Is the file cut short?",
  EndOfFileExpected: "expected the end of the file. Keep one JSON object in it",
  UnexpectedEndOfString: "a closing quote is missing",
};

/** Parses strict JSON, in which no object has a key twice. */
export function parseJson(text: string): unknown {
  if (text.trim() === "") throw new InputError("", "the input is empty. Give a JSON object.");
  checkJsonLimits(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    findFault(text);
    throw new InputError("", "the input is not valid JSON. Check it in an editor that knows JSON.");
  }
  // The built-in parser silently keeps the last of two equal keys. The slower one runs only if the counts hint at that.
  if (countKeys(value) !== countColons(text)) findFault(text);
  return value;
}

function countColons(text: string): number {
  let count = 0;
  for (const afterQuote = /"\s*:/g; afterQuote.test(text); ) count++;
  return count;
}

function countKeys(root: unknown): number {
  let count = 0;
  for (const open = [root]; open.length > 0; ) {
    const value = open.pop();
    if (typeof value !== "object" || value === null) continue;
    const children = Array.isArray(value) ? value : Object.values(value);
    if (children !== value) count += children.length;
    for (const child of children) if (typeof child === "object") open.push(child);
  }
  return count;
}

function findFault(text: string): void {
  const fail = (line: number, column: number, problem: string): never => {
    throw new InputError(`line ${line + 1}, column ${column + 1}`, /[.?]$/.test(problem) ? problem : `${problem}.`);
  };
  const nesting: Set<string>[] = [];
  const enter = (_offset: number, _length: number, line: number, column: number): void => {
    if (nesting.push(new Set()) > 100) fail(line, column, "the JSON is nested too deeply to be an instance or a plan");
  };
  const leave = (): void => void nesting.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty: (key, _offset, _length, line, column) => {
        const keys = nesting[nesting.length - 1];
        if (keys.has(key)) fail(line, column, `${quoted(key)} is given twice in one object. Remove one of them`);
        keys.add(key);
      },
      onError: (code, offset, length, line, column) => {
        const token = text.slice(offset, offset + Math.max(length, 1));
        const isNumberWord = /^-?(NaN|Infinity)/.test(text.slice(offset, offset + 9));
        const problem = isNumberWord
          ? "numbers must be finite. For no limit, leave the field out"
          : (SYNTAX_FAULTS[printParseErrorCode(code)] ??
            `${quoted(token)} is not valid JSON. Put text in double quotes, and write numbers like 1234.5`);
        fail(line, column, problem);
      },
    },
    { disallowComments: true },
  );
}

/** JSON for people to read: a list or object goes on one line if it is short, or holds only plain values. */
export function formatJson(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return printable(JSON.stringify(value));
  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, child]) => child !== undefined);
  const inner = `${indent}  `;
  const parts = entries.map(([key, child]) => `${isList ? "" : `${formatJson(key)}: `}${formatJson(child, inner)}`);
  const [open, close] = isList ? "[]" : "{}";
  if (parts.length === 0) return open + close;
  const line = isList ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
  const isPlainList = isList && value.every((child) => typeof child !== "object" || child === null);
  if (isPlainList || (indent !== "" && line.length + indent.length <= 110 && !line.includes("\n"))) return line;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}
