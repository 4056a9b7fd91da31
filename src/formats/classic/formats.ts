import type { Warn } from "../decode.js";
import type { Draft } from "../draft.js";
import { fromKnapsack } from "./knapsack.js";
import { fromTeamOrienteering, fromWindowedOrienteering } from "./orienteering.js";
import { fromTramp } from "./tramp.js";
import { fromTsplib } from "./tsplib.js";

interface ClassicFormat {
  readonly extension?: RegExp;
  /** How such a file begins, after any blank space. */
  readonly head: RegExp;
  read(text: string, warn: Warn): Draft;
}

const FORMATS: ClassicFormat[] = [
  { extension: /\.kp$/i, head: /^\d+[ \t]+[\d.]+[ \t]*[\r\n]/, read: fromKnapsack },
  {
    extension: /\.(a?tsp|oplib|tpp)$/i,
    head: /^(?=(NAME|TYPE|COMMENT|DIMENSION|VEHICLES)\s*:).*DIMENSION/is,
    read: fromTsplib,
  },
  { head: /^\d+([ \t;]+\d+){3}[ \t;]*[\r\n]/, read: fromWindowedOrienteering },
  { head: /^n[ \t;]+\d+[\s;]+m[\s;]/i, read: fromTeamOrienteering },
  { head: /^(?=%).*%\s*number of nodes/is, read: fromTramp },
];

/** The reader for a file of a classic problem, told by its name if that helps, and else by how it begins. */
export function classicReader(text: string, fileName: string): ClassicFormat["read"] | undefined {
  const start = text.slice(0, 2000).trimStart();
  const byName = FORMATS.find(({ extension }) => extension?.test(fileName));
  return (byName ?? FORMATS.find((format) => format.head.test(start)))?.read;
}
