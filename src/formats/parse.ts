import type { Instance } from "../model/instance.js";
import { type Overrides, validateInstance } from "../model/validate.js";
import { warningsAbout } from "../model/warnings.js";
import { decodeText, type Warn } from "./decode.js";
import { parseJson } from "./json.js";
import { fromPaperForm, isPaperForm } from "./paper.js";

export interface LoadOptions {
  /** Settings that replace the input's own. */
  overrides?: Overrides;
  /** Told of what is legal but probably not meant. Default: nobody is. */
  onWarning?: (message: string) => void;
}

/**
 * Reads an instance from JSON text, its bytes, or parsed data, in version 1 or with the paper's field names.
 * @throws InputError with the place of the first fault.
 */
export function parseInstance(source: string | Uint8Array | object, options: LoadOptions = {}): Instance {
  return settle(readDraft(source, options.onWarning ?? (() => {})), options);
}

/** An input in the shape of JSON version 1, not yet checked: overrides may still complete it. */
export function readDraft(source: string | Uint8Array | object, warn: Warn): unknown {
  const data =
    typeof source === "string" || source instanceof Uint8Array ? parseJson(decodeText(source, warn)) : source;
  return isPaperForm(data) ? fromPaperForm(data) : data;
}

export function settle(draft: unknown, { overrides, onWarning }: LoadOptions): Instance {
  const instance = validateInstance(draft, overrides);
  if (onWarning) for (const warning of warningsAbout(instance)) onWarning(warning);
  return instance;
}
