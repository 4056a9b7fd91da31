// The workspace that a file would make: a new one, the open one updated, or the open one read in another way.
import type { OldPrices } from "../../src/formats/old-prices.js";
import type { Instance } from "../../src/model/instance.js";
import { foldName } from "../../src/model/names.js";
import { SETTINGS, sectionOf } from "../../src/model/settings.js";
import { isEmpty, SHEET_NAMES, type SheetName, type Sheets } from "../sheets/columns.js";
import { sheetsOf } from "../sheets/from-instance.js";
import { reread, withNamesKept, withNewer } from "../sheets/merging.js";
import { formOf } from "../sheets/travel-form.js";
import type { Understood } from "../solver/reading.js";
import { form, portNames, sheets, units } from "./instance.js";
import { fingerprint } from "./storage.js";
import { type Edits, EMPTY_SOURCE, type Source, type Work, work } from "./work.js";
import { freeName, newWork } from "./workspaces.js";

type Read = Understood & { source: Source };

const SHEETS_OF_TABLE: Record<string, SheetName[]> = {
  ports: ["ports", "windows"],
  lanes: ["legs", "waypoints"],
  voyage: [],
};

export const isBlank = (): boolean =>
  portNames.value.length === 0 && SHEET_NAMES.every((sheet) => sheets.value[sheet].every(isEmpty));

/** `supplied` are the settings that the file lacks. What was set on a sheet that is still empty was meant for these prices. */
export function asNew(read: Source, supplied: Edits["settings"]): Work {
  const voyage = { ...read.instance.voyage, ...supplied } as Instance["voyage"];
  const source = { ...read, instance: { ...read.instance, voyage } };
  const base = isBlank() ? work.value : newWork("file", source);
  const name = base.name.startsWith(EMPTY_SOURCE.name) ? freeName(source.name) : base.name;
  const edits = { ...base.edits, settings: { ...base.edits.settings, ...supplied } };
  return { ...base, name, isKept: true, source, sheets: {}, edits };
}

/** The sheets of a file that say something. */
function sheetsIn({ source, parts }: Read): Partial<Sheets> {
  const all = sheetsOf(source.instance, {});
  const names = parts?.flatMap((table) => SHEETS_OF_TABLE[table] ?? (table as SheetName)) ?? SHEET_NAMES;
  return Object.fromEntries(names.map((sheet) => [sheet, all[sheet]]));
}

/** The file's rows go into the open sheets. Settings stay, but for those of a table of settings, or of a first map. */
export function asUpdate(read: Read, dropsUnlisted: boolean): { updated: Work; unlisted: number } {
  const [open, { instance }] = [work.value, read.source];
  const file = sheetsIn(read);
  const { sheets: changed, unlisted } = withNewer(sheets.value, file, dropsUnlisted);
  const hasLegs = (file.legs?.length ?? 0) > 0;
  const isFirstMap = form.value === "none" && !read.hasNoMap && !read.parts;
  const takesForm = isFirstMap || (hasLegs && form.value !== "legs" && form.value !== "lanes");
  const given = { ...instance.voyage, ...instance.travel };
  const taken = SETTINGS.filter(
    (name) =>
      given[name] !== undefined && (read.parts?.includes("voyage") || (isFirstMap && sectionOf(name) === "travel")),
  );
  const edits: Edits = {
    ...open.edits,
    settings: { ...open.edits.settings, ...Object.fromEntries(taken.map((name) => [name, given[name]])) },
    units: read.parts && instance.units ? { ...units.value, ...instance.units } : open.edits.units,
    form: takesForm ? formOf(instance) : open.edits.form,
  };
  const source = read.parts
    ? { ...open.source, warnings: [...new Set([...open.source.warnings, ...read.source.warnings])] }
    : {
        ...read.source,
        name: open.source.name,
        instance: open.source.instance,
        oldPrices: stillOld(open.source, read.source),
      };
  return { updated: { ...open, isKept: true, source, sheets: { ...open.sheets, ...changed }, edits }, unlisted };
}

function stillOld({ oldPrices: earlier }: Source, { oldPrices, instance }: Source): OldPrices | undefined {
  const renewed = new Set(
    instance.ports.filter(({ market }) => Object.keys(market ?? {}).length > 0).map(({ name }) => foldName(name)),
  );
  const ports = [
    ...(earlier?.ports.filter(({ port }) => !renewed.has(foldName(port))) ?? []),
    ...(oldPrices?.ports ?? []),
  ];
  const newest = (oldPrices ?? earlier)?.newest;
  return newest === undefined ? undefined : { newest, ports };
}

/** `before` is the file as it was read so far. What has been typed since stays. */
export function asReread(read: Read, before: Read): Work {
  const open = work.value;
  const { instance } = open.source;
  const [was, now] = [sheetsIn(before), sheetsIn(read)];
  // A file that came as an update lives in the changed sheets alone.
  const isBase = fingerprint(before.source.instance.ports) === fingerprint(instance.ports);
  const changed = Object.fromEntries(
    SHEET_NAMES.filter((sheet) => open.sheets[sheet] || !isBase).map((sheet) => [
      sheet,
      reread(sheet, sheets.value[sheet], was[sheet] ?? [], now[sheet] ?? []),
    ]),
  );
  const base = isBase ? { ...read.source.instance, voyage: instance.voyage } : instance;
  const kept = Object.keys(changed).length > 0 && withNamesKept(sheetsOf(base, changed), sheets.value);
  const source = { ...read.source, name: open.source.name, instance: base };
  return { ...open, isKept: true, source, sheets: { ...changed, ...kept } };
}
