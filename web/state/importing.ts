// From files or pasted cells to open work, by way of a dialog that says what will happen and asks what is left open.
import { computed, signal } from "@preact/signals";
import { type SourceFile, TABLE_FILE } from "../../src/formats/draft.js";
import type { TableOptions } from "../../src/formats/table-options.js";
import { MOST_FILE_BYTES } from "../../src/model/limits.js";
import { foldName } from "../../src/model/names.js";
import { listed } from "../../src/model/wording.js";
import { type Cell, namesIn, type SheetName } from "../sheets/columns.js";
import type { Context, Understood } from "../solver/reading.js";
import { taskWorkers } from "../solver/task-worker.js";
import { answerTo } from "./answer.js";
import { isExample } from "./examples.js";
import { goodNames, portNames, settings, sheets } from "./instance.js";
import { asNew, asReread, asUpdate, isBlank } from "./opening.js";
import { tab } from "./screen.js";
import { fingerprint, recall, remember } from "./storage.js";
import { type Edits, type Reading, type Source, show, source, type Work, work } from "./work.js";

/** What the user has said about a file. It is remembered for the next one with the same headers. */
interface Answers {
  readonly options: TableOptions;
  readonly settings: Edits["settings"];
  readonly dropsUnlisted?: boolean;
}

export interface Import {
  readonly reading: Reading;
  /** If the open file is being read again: how it was read so far. */
  readonly earlier?: Reading;
  /** What has been typed into the dialog. */
  readonly settings: Edits["settings"];
  /** Whether it goes into the open workspace. Default: whether it is a list of prices for the same ports. */
  readonly isUpdate?: boolean;
  readonly dropsUnlisted?: boolean;
  /** Whether it was pasted into a sheet, which then stays on show. */
  readonly isInSheet?: boolean;
  readonly shape?: string;
  readonly remembered?: Answers;
}

export type Asked = "capital" | "capacity" | "maxStops";

export const importing = signal<Import>();

const reading = computed(() => importing.value?.reading);

function context(): Context {
  const rates = (["speed", "costPerDistance"] as const).filter((rate) => typeof settings.value[rate] === "number");
  return {
    ports: portNames.value,
    goods: goodNames.value,
    fleet: namesIn(sheets.value.fleet),
    rates: Object.fromEntries(rates.map((rate) => [rate, settings.value[rate]])),
  };
}

export const { answer: understanding } = answerTo<Understood & { before?: Understood }>(() => {
  const asked = reading.value;
  if (!asked) return undefined;
  return async (control) => {
    const { earlier } = importing.value as Import;
    const understood = await taskWorkers.side.run("read", { reading: asked, context: context(), earlier }, control);
    if (!control.signal.aborted) recallAnswers(understood);
    return understood;
  };
});

export function reply(changes: Partial<Import>): void {
  if (importing.value) importing.value = { ...importing.value, ...changes };
}

export function readWith(options: TableOptions): void {
  if (importing.value) reply({ reading: { ...importing.value.reading, options } });
}

export function readAgain(): void {
  const earlier = source.value.reading;
  if (earlier) importing.value = { reading: earlier, earlier, settings: {} };
}

/** Cells that are pasted into a sheet are taken for that table. */
export function importText(text: string, sheet?: SheetName): void {
  const table = sheet === "legs" ? "lanes" : sheet === "orders" || sheet === "prices" ? undefined : sheet;
  const files = [{ name: `${table ?? "pasted cells"}.txt`, bytes: new TextEncoder().encode(text) }];
  const inSheet = sheet && !isBlank() && { isUpdate: true, isInSheet: true };
  importing.value = { reading: { name: "Pasted cells", files, options: {} }, settings: {}, ...inSheet };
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
  importing.value = { reading: { name: folder ?? listed(names, 3), files, options: {} }, settings: {} };
}

function recallAnswers({ inspection }: Understood): void {
  const { shape: known, earlier } = importing.value as Import;
  const headers = inspection.tables.map(({ columns }) => columns.map(({ header }) => header));
  if (known !== undefined || headers.length === 0) return;
  const shape = fingerprint(headers);
  const remembered = earlier ? undefined : recall<Answers>(`answers/${shape}`);
  reply({ shape, remembered, dropsUnlisted: remembered?.dropsUnlisted });
  if (remembered && JSON.stringify(remembered.options) !== "{}") readWith(remembered.options);
}

/** Whether the user has a choice between a new workspace and an update of the open one. */
export function hasChoice({ source, parts }: Understood): boolean {
  return source !== undefined && !parts && !importing.value?.earlier && !isBlank();
}

/** A file that has its own settings is a saved piece of work, and opens as it was saved. */
export function isUpdate(understood: Understood): boolean {
  if (!hasChoice(understood)) return understood.parts !== undefined;
  const { ports = [], goods = [] } = understood.source?.instance ?? {};
  const known = new Set([...portNames.value, ...goodNames.value].map(foldName));
  const isKnown = ({ name }: { name: string }): boolean => known.has(foldName(name));
  // That someone's own list shares a port with an example is chance.
  const isForThese = isExample(source.value) ? [...ports, ...goods].every(isKnown) : ports.some(isKnown);
  const isPriceList = understood.inspection.missing.length > 0;
  return importing.value?.isUpdate ?? (isPriceList && isForThese);
}

/** A price list needs the trader's means, and without a limit its plan would call almost everywhere. */
export function askedFor(understood: Understood): Asked[] {
  const { inspection, source } = understood;
  if (!source || isUpdate(understood) || importing.value?.earlier) return [];
  const isUnlimited = (source.instance.voyage.maxStops ?? source.instance.voyage.maxTime) === undefined;
  return [...inspection.missing, ...(inspection.missing.length > 0 && isUnlimited ? ["maxStops"] : [])] as Asked[];
}

/** What was typed, in the dialog or before it, goes before what was remembered, and that before the open input's own. */
export function answerFor(name: Asked, read: Source): Cell {
  const { settings: typed, remembered } = importing.value as Import;
  const own = isExample(source.value) || isBlank() ? {} : { [name]: settings.value[name] };
  const all = { ...read.instance.voyage, ...own, ...remembered?.settings, ...work.value.edits.settings, ...typed };
  return (all[name] ?? undefined) as Cell;
}

function answersTo(understood: Understood): Edits["settings"] {
  const answers = askedFor(understood).map((name) => [name, answerFor(name, understood.source as Source)]);
  return Object.fromEntries(answers.filter(([, value]) => value !== undefined));
}

/** What accepting would make of the workspace, and how many of its prices an update does not list. */
export const outcome = computed((): { work: Work; unlisted?: number } | undefined => {
  const [pending, understood] = [importing.value, understanding.value.output];
  if (!pending || !understood?.source) return undefined;
  const isTable = understood.inspection.tables.length > 0;
  const read = { ...understood, source: { ...understood.source, reading: isTable ? pending.reading : undefined } };
  const { before } = understood;
  if (pending.earlier) return { work: asReread(read, before?.source ? { ...before, source: before.source } : read) };
  if (!isUpdate(understood)) return { work: asNew(read.source, answersTo(understood)) };
  const { updated, unlisted } = asUpdate(read, pending.dropsUnlisted ?? false);
  return { work: updated, unlisted };
});

export function accept(): void {
  const [pending, understood, next] = [importing.value, understanding.value.output, outcome.value];
  if (!pending || !understood || !next) return;
  const { shape, reading, remembered, dropsUnlisted, isInSheet } = pending;
  const settings = { ...(remembered ?? recall<Answers>(`answers/${shape}`))?.settings, ...answersTo(understood) };
  if (shape !== undefined) remember(`answers/${shape}`, { options: reading.options, settings, dropsUnlisted });
  importing.value = undefined;
  show(next.work);
  if (!isInSheet) tab.value = "plan";
}
