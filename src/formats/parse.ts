import type { Instance } from "../model/instance.js";
import type { Overrides } from "../model/settings.js";
import { validateFleetInstance, validateLoopInstance } from "../model/validate.js";
import { warningsAbout } from "../model/warnings.js";
import { classicReader } from "./classic/formats.js";
import { decodeText, type Warn } from "./decode.js";
import { type Draft, JSON_FILE } from "./draft.js";
import { parseJson } from "./json.js";
import { fromPaperForm, isPaperForm } from "./paper.js";

export interface LoadOptions {
  /** Settings that replace the input's own. */
  overrides?: Overrides;
  /** Told of what is legal but probably not meant. Default: nobody is. */
  onWarning?: (message: string) => void;
  /** Reads the input for a loop, which needs no `capital`. Default: false. */
  loop?: boolean;
}

/**
 * Reads an instance from text, its bytes, or parsed JSON: version 1, the paper's field names, or a classic problem.
 * @throws InputError with the place of the first fault.
 */
export function parseInstance(source: string | Uint8Array | object, options: LoadOptions = {}): Instance {
  return settle(readDraft(source, options.onWarning ?? (() => {})), options);
}

/** Tells the format by the file's name if that helps, and else by how the text begins. */
export function formatOf(text: string, fileName: string): "json" | "classic" | "prices" | "table" {
  if (/\.(csv|tsv|tab)(\.gz)?$/i.test(fileName)) return "table";
  if (/\.prices(\.gz)?$/i.test(fileName)) return "prices";
  if (JSON_FILE.test(fileName)) return "json";
  if (classicReader(text, fileName)) return "classic";
  const head = text.slice(0, 2000);
  if (/^@ ?[^\n,;\t]+\//.test(head.replace(/^\s*(#.*\s+)*/, ""))) return "prices";
  return /^\s*(\{|\[(?!\p{L})|$)/u.test(head) ? "json" : "table";
}

export function readDraft(source: string | Uint8Array | object, warn: Warn, fileName = ""): Draft {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) return fromJson(source);
  const text = decodeText(source, warn);
  const read = formatOf(text, fileName) === "classic" && classicReader(text, fileName);
  return read ? read(text, warn) : fromJson(parseJson(text));
}

function fromJson(data: unknown): Draft {
  return { data: isPaperForm(data) ? fromPaperForm(data) : data };
}

export function settle(draft: Draft, { overrides = {}, onWarning, loop }: LoadOptions): Instance {
  const validate = loop ? validateLoopInstance : validateFleetInstance;
  const instance = validate(draft.data, notTakenIn(draft, overrides), { marketsChecked: draft.marketsChecked });
  if (onWarning) for (const warning of warningsAbout(instance)) onWarning(warning);
  return instance;
}

export function notTakenIn({ takenIn = [] }: Draft, overrides: Overrides): Overrides {
  return Object.fromEntries(
    Object.entries(overrides).filter(([setting]) => !takenIn.some((other) => other === setting)),
  );
}

/** The settings that an instance must have, and that neither the draft nor the overrides give. */
export function missingSettings({ data }: Draft, { overrides, loop }: LoadOptions): ("capital" | "capacity")[] {
  type Settings = Record<string, unknown> | null;
  const { voyage, fleet } = (data ?? {}) as { voyage?: Settings; fleet?: Settings[] };
  const ships = Array.isArray(fleet) && fleet.length > 0 && overrides?.ships === undefined ? fleet : [null];
  const needed = loop ? (["capacity"] as const) : (["capital", "capacity"] as const);
  return needed.filter((setting) =>
    ships.some((ship) => (ship?.[setting] ?? overrides?.[setting] ?? voyage?.[setting] ?? null) === null),
  );
}
