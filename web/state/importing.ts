// From files or pasted cells to open work, by way of the questions that they leave.
import { computed, signal } from "@preact/signals";
import { type SourceFile, TABLE_FILE } from "../../src/formats/draft.js";
import type { TableOptions } from "../../src/formats/table-options.js";
import { tableHintedBy } from "../../src/formats/tables/headers.js";
import { MOST_FILE_BYTES } from "../../src/model/limits.js";
import { listed } from "../../src/model/wording.js";
import { engines } from "../solver/engine.js";
import type { Understood } from "../solver/tasks.js";
import { answerTo } from "./answer.js";
import { portNames, settings } from "./instance.js";
import { withNewerPrices } from "./newer-prices.js";
import { message, tab } from "./screen.js";
import { isExample } from "./sources.js";
import { fingerprint, recall, remember } from "./storage.js";
import { change, type Edits, NO_EDITS, type Reading, work } from "./work.js";

/** What the user has said about a file. It is remembered for the next one with the same headers. */
interface Answers {
  readonly options: TableOptions;
  readonly settings: Edits["settings"];
}

export interface Import {
  readonly reading: Reading;
  readonly settings: Edits["settings"];
  /** Whether these are newer prices for the open work. Default: whether they are for the same ports. */
  readonly isUpdate?: boolean;
  /** The dialog opens only once it has something to ask. */
  readonly isAsking: boolean;
  readonly shape?: string;
}

export const importing = signal<Import>();

const reading = computed(() => importing.value?.reading);

export const { answer: understanding } = answerTo<Understood>(() => {
  const asked = reading.value;
  if (!asked) return undefined;
  return async (control) => {
    const understood = await engines.side.run("read", asked, control);
    if (!control.signal.aborted && !importing.value?.isAsking) proceed(understood);
    return understood;
  };
});

export function reply(changes: Partial<Import>): void {
  if (importing.value) importing.value = { ...importing.value, ...changes };
}

export function readWith(options: TableOptions): void {
  if (importing.value) reply({ reading: { ...importing.value.reading, options } });
}

export function importReading(reading: Reading, isAsking = false): void {
  const { capital, capacity, maxStops } = settings.value;
  const own = !isExample(work.value.slot) && { capital, capacity, maxStops };
  importing.value = { reading, settings: { ...own }, isAsking };
}

export function importText(text: string): void {
  const files = [{ name: "pasted prices.txt", bytes: new TextEncoder().encode(text) }];
  importReading({ name: "Pasted prices", files, options: {} });
}

export async function importFiles(picked: readonly File[], folder?: string): Promise<void> {
  const tables = picked.filter(({ name }) => TABLE_FILE.test(name) && !name.startsWith("."));
  const chosen = picked.length > 1 && tables.length > 0 ? tables : picked;
  if (chosen.length === 0) return;
  const contentOf = async (file: File): Promise<SourceFile> => ({
    name: file.name,
    bytes: new Uint8Array(await file.slice(0, MOST_FILE_BYTES + 1).arrayBuffer()),
  });
  const files = await Promise.all(chosen.map(contentOf));
  const names = files.map(({ name }) => name);
  importReading({ name: folder ?? listed(names, 3), files, options: {} });
}

/** A table of ports, goods or legs that came alone, read together with the files that are open. */
function withOpenFiles({ files }: Reading): Reading | undefined {
  const { reading: open } = work.value.source;
  if (!open || files.some(({ name }) => (tableHintedBy(name) ?? "market") === "market")) return undefined;
  const others = open.files.filter(({ name }) => !files.some((file) => file.name === name));
  return others.length > 0 ? { ...open, files: [...others, ...files] } : undefined;
}

function shapeOf({ inspection }: Understood): string | undefined {
  const headers = inspection.tables.map(({ columns }) => columns.map(({ header }) => header));
  return headers.length > 0 ? fingerprint(headers) : undefined;
}

/** A file opens at once if it leaves nothing open, or nothing that was not answered for one like it. */
function proceed(understood: Understood): void {
  const present = importing.value as Import;
  const joined = !understood.source && withOpenFiles(present.reading);
  if (joined) {
    importReading(joined, true);
    return;
  }
  const shape = present.shape ?? shapeOf(understood);
  const answers = shape === undefined ? undefined : recall<Answers>(`answers/${shape}`);
  if (answers && present.shape === undefined) {
    reply({ shape, settings: answers.settings });
    if (JSON.stringify(answers.options) !== "{}") {
      readWith(answers.options);
      return;
    }
  }
  if (understood.source && (answers || understood.inspection.missing.length === 0)) accept(understood);
  else reply({ shape, isAsking: true });
}

type Asked = "capital" | "capacity" | "maxStops";

/** A price list needs the trader's means, and without a limit its plan would call almost everywhere. */
export function askedFor({ inspection: { missing }, source }: Understood): Asked[] {
  const isUnlimited =
    missing.length > 0 && (source?.instance.voyage.maxStops ?? source?.instance.voyage.maxTime) === undefined;
  return [...missing, ...(isUnlimited ? ["maxStops"] : [])] as Asked[];
}

export function canUpdate({ source }: Understood): boolean {
  const known = new Set(portNames.value);
  return source?.instance.ports.some(({ name }) => known.has(name)) ?? false;
}

export function isUpdate(understood: Understood): boolean {
  return canUpdate(understood) && (importing.value?.isUpdate ?? !isExample(work.value.slot));
}

export function accept(understood: Understood): void {
  const { reading, settings: typed, isAsking, shape = shapeOf(understood) } = importing.value as Import;
  if (!understood.source) return;
  const { instance } = understood.source;
  const asked = askedFor(understood);
  const supplied = Object.fromEntries(
    Object.entries(typed).filter(([name, value]) => asked.includes(name as Asked) && value !== undefined),
  );
  const source = {
    ...understood.source,
    instance: isUpdate(understood) ? instance : { ...instance, voyage: { ...instance.voyage, ...supplied } },
    reading: shape === undefined ? undefined : reading,
  };
  // What was set on a sheet that is still empty was meant for these prices.
  const edits = portNames.value.length === 0 ? work.value.edits : NO_EDITS;
  const isNewer = isUpdate(understood);
  const opened = isNewer
    ? withNewerPrices({ ...understood, source })
    : { source, sheets: {}, edits: { ...edits, settings: { ...edits.settings, ...supplied } } };
  change({ ...opened, slot: "own", key: `file-${Date.now()}` });
  if (shape !== undefined && isAsking) remember(`answers/${shape}`, { options: reading.options, settings: supplied });
  importing.value = undefined;
  tab.value = "plan";
  if (isNewer) message.value = "The prices are updated, and your settings are kept.";
  else if (!isAsking && asked.length > 0) message.value = "Read in the same way as the last file with these columns.";
}
