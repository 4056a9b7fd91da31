import { SETTINGS } from "../model/settings.js";
import { printable } from "../model/wording.js";
import { kebabCase } from "./values.js";

export const EXIT = { ok: 0, negative: 1, badInput: 2, defect: 70 } as const;

const MS_BETWEEN_REDRAWS = 80;
const CLEAR_LINE = "\r\x1b[K";

let isLineDrawn = false;
const warnings: string[] = [];

/** Spells out the control characters but line ends, so that no text from a file can drive a terminal. */
export function harmless(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** Quoted names and paths are matched first, and so left alone. A setting of one word counts only after its section. */
const FIELD =
  /"[^"]*"|\S*[/\\]\S*|\b(?:(?:voyage|travel)\.(\w+)|([a-z]+(?:[A-Z][a-z]+)+)|^(restock|impact|lot)(?= has))\b(?!\.\w)/g;

/** Calls each setting that the user gave as a flag by that flag. */
export function inTypedTerms(text: string): string {
  return text.replace(FIELD, (whole, ...names: (string | undefined)[]) => {
    const setting = SETTINGS.find((known) => names.slice(0, 3).includes(known));
    const flags = setting
      ? [`--${kebabCase(setting)}`, ...(setting === "avoidGoods" ? ["--avoid-good", "--only-goods"] : [])]
      : [];
    return flags.find((flag) => process.argv.some((word) => word.split("=")[0] === flag)) ?? whole;
  });
}

/** A pipe or a file gets the text as it is, since it may be data. */
export function print(text: string): void {
  process.stdout.write(`${process.stdout.isTTY ? harmless(text) : text}\n`);
}

/** News that is no part of the output. */
export function tell(message: string): void {
  clearLine();
  process.stderr.write(`${harmless(message)}\n`);
}

export function warn(message: string): void {
  warnings.push(inTypedTerms(message));
  tell(`warning: ${inTypedTerms(message)}`);
}

export function warningsSoFar(): readonly string[] {
  return warnings;
}

/**
 * Runs long work. On a terminal it gets `show`, which rewrites one line in place. The first Ctrl-C asks it to wrap up,
 * and a second one ends the process as usual.
 */
export async function withStatusLine<T>(
  work: (show: ((text: string) => void) | undefined, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  let lastDrawn = performance.now();
  const show = (text: string): void => {
    if (performance.now() - lastDrawn < MS_BETWEEN_REDRAWS) return;
    lastDrawn = performance.now();
    isLineDrawn = true;
    process.stderr.write(CLEAR_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
  };
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.once("SIGINT", abort);
  try {
    return await work(process.stderr.isTTY && process.env.TERM !== "dumb" ? show : undefined, controller.signal);
  } finally {
    process.off("SIGINT", abort);
    clearLine();
  }
}

function clearLine(): void {
  if (isLineDrawn) process.stderr.write(CLEAR_LINE);
  isLineDrawn = false;
}
