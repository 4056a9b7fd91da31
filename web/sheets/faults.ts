import { InputError } from "../../src/model/input-error.js";
import { ANYWHERE } from "../../src/model/instance.js";
import { contract, windows } from "../../src/model/validate-contracts.js";
import { nearest, quoted } from "../../src/model/wording.js";
import {
  type Cell,
  COLUMNS,
  isEmpty,
  isName,
  NEVER,
  namesIn,
  type Row,
  SHEET_NAMES,
  type SheetName,
  type Sheets,
  uses,
  waysOf,
} from "./columns.js";
import { problemWith } from "./entry.js";
import { itemsIn, Names } from "./names.js";
import { contractOf } from "./to-instance.js";
import { type Form, needsPositions } from "./travel-form.js";

export interface CellFault {
  readonly sheet: SheetName;
  readonly row: number;
  readonly field: string;
  readonly problem: string;
}

const MOST_COMPARED = 200;

type Finding = readonly [field: string, problem: string];
/** `isSound` tells that each of the row's cells can be read. */
type RowCheck = (row: Row, index: number, isSound: boolean) => Finding[];

/** The sheets that a form of travel has a use for. */
export function sheetsFor(form: Form): SheetName[] {
  const unused = [form !== "lanes" && form !== "legs" && "legs", form !== "lanes" && form !== "jumps" && "waypoints"];
  return SHEET_NAMES.filter((sheet) => !unused.includes(sheet));
}

/** Every cell that keeps the sheets from being an instance. */
export function faultsIn(sheets: Sheets, form: Form): CellFault[] {
  const faults: CellFault[] = [];
  const names = new Names(sheets);
  for (const sheet of sheetsFor(form)) {
    const checks = [knownNames(sheet, sheets, form, names), ...ROW_CHECKS[sheet](sheets, form, names)];
    sheets[sheet].forEach((cells, row) => {
      const own = ownFindings(sheet, cells);
      if (!own) return;
      const findings = own.concat(...checks.map((check) => check(cells, row, own.length === 0)));
      for (const [field, problem] of findings) faults.push({ sheet, row, field, problem });
    });
  }
  return faults;
}

/** Rows are never changed in place, so an edit has only its own to check. */
const checked = new WeakMap<Row, Finding[] | null>();

/** What is wrong with a row's cells, each taken alone; `null` for an empty row. */
function ownFindings(sheet: SheetName, row: Row): Finding[] | null {
  const known = checked.get(row);
  if (known !== undefined) return known;
  // A row of prices is begun with its names, and is no fault until it has a figure.
  const isBegun = (): boolean => sheet === "prices" && isEmpty({ ...row, port: undefined, good: undefined });
  const findings: Finding[] | null = isEmpty(row) ? null : [];
  for (const { field, kind, check, isNeeded } of COLUMNS[sheet]) {
    const cell = row[field];
    const problem =
      cell === undefined ? isNeeded && !isBegun() && "is missing." : check && problemWith(cell, check, kind);
    if (problem) findings?.push([field, problem]);
  }
  checked.set(row, findings);
  return findings;
}

/** Marks `field` in a row that has a key of an earlier one. A key is a pair of cells. */
function once(field: string, keysOf: (row: Row) => [Cell, Cell][]): RowCheck {
  const firstAt = new Map<Cell, Map<Cell, number>>();
  return (row, index) => {
    for (const [one, other] of keysOf(row)) {
      if (one === undefined || other === undefined) continue;
      const rows = firstAt.get(one) ?? new Map<Cell, number>();
      const first = rows.get(other) ?? index;
      if (first !== index) return [[field, `row ${first + 1} has this already. Change or remove one of the two.`]];
      firstAt.set(one, rows.set(other, index));
    }
    return [];
  };
}

const LIST_TITLES = { port: "Ports", place: "Ports or Waypoints", good: "Goods", ship: "Fleet", contract: "Contracts" };

/** Marks each name that its own sheet does not have. */
function knownNames(sheet: SheetName, { ports }: Sheets, form: Form, names: Names): RowCheck {
  const columns = COLUMNS[sheet].filter(({ field }) => field !== "name");
  const groups = new Set(sheet === "fleet" ? [ANYWHERE, ...namesIn(ports, "system"), ...namesIn(ports, "region")] : []);
  return (row) =>
    columns.flatMap((column): Finding[] => {
      const cell = row[column.field];
      if (cell === undefined || !isName(column.kind)) return [];
      const kind = sheet === "legs" && form === "legs" ? "port" : column.kind;
      const items = itemsIn(cell, column, names);
      if (column.several === "cargo" && items.some(({ units }) => units === undefined))
        return [[column.field, "write each good with its units, as in pepper=20, tea=5."]];
      const stranger = items.find(({ name }) => !names.of(kind).has(name) && !groups.has(name))?.name;
      if (stranger === undefined) return [];
      // A name that many rows have lost would else be compared with all others for each of them.
      const meant = names.of(kind).size <= MOST_COMPARED ? nearest(stranger, names.of(kind)) : undefined;
      const advice = meant === undefined ? "Mend the name, or add it there." : `Did you mean ${quoted(meant)}?`;
      return [[column.field, `${quoted(stranger)} is not under ${LIST_TITLES[kind]}. ${advice}`]];
    });
}

/** Has the model judge how a row's cells fit together. Its fault is marked at the field that it names, or at `field`. */
function judged(field: string, judge: (row: Row) => unknown): RowCheck {
  return (row, _, isSound) => {
    try {
      if (isSound) judge(row);
      return [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [[/\w*$/.exec(error.place)?.[0] || field, error.problem]];
    }
  };
}

function positioned({ ports }: Sheets, form: Form): RowCheck {
  const axes = form === "sea" || uses(ports, "lat", "lon") ? ["lat", "lon"] : ["x", "y"];
  return (row) =>
    axes
      .filter((axis) => needsPositions(form) && row[axis] === undefined)
      .map((axis) => [axis, `is missing. This way of travel needs the position of ${quoted(String(row.name))}.`]);
}

const named = (): RowCheck => once("name", ({ name }) => [[name, name]]);

const ROW_CHECKS: Record<SheetName, (sheets: Sheets, form: Form, names: Names) => RowCheck[]> = {
  prices: () => [once("good", ({ port, good }) => [[port, good]])],
  orders: () => [],
  ports: (sheets, form) => [named(), positioned(sheets, form)],
  goods: () => [named()],
  waypoints: (sheets, form) => [named(), positioned(sheets, form)],
  legs: (_, form) => (form === "lanes" ? [] : [once("to", waysOf)]),
  windows: () => [judged("to", ({ port: _, ...window }) => window.from === NEVER || windows([window], ""))],
  contracts: (_, __, names) => [named(), judged("to", (row) => contract(contractOf(row, names), ""))],
  fleet: () => [named()],
};

/** The cell that a place in the instance stands for, such as `ports[1].market.tea.ask`, or else the start of its row. */
export function cellNamed(place: string, sheets: Sheets): Omit<CellFault, "problem"> | undefined {
  const [, list, index = "0", rest] = /^(?:travel\.)?(\w+)(?:\[(\d+)\])?(.*?)(?: \(.*\))?$/s.exec(place) ?? [];
  const owner = SHEET_NAMES.find((name) => name === (list === "lanes" ? "legs" : list));
  const item = owner && sheets[owner].filter((row) => !isEmpty(row))[Number(index)];
  if (!owner || !item) return undefined;
  const parts: Record<string, SheetName> = { market: "prices", windows: "windows" };
  const part = owner === "ports" ? parts[/^\.(market|windows)/.exec(rest)?.[1] ?? ""] : undefined;
  const isMeant = ({ port, good = "" }: Row): boolean => port === item.name && rest.includes(String(good));
  const [sheet, row] = part ? [part, sheets[part].findIndex(isMeant)] : [owner, sheets[owner].indexOf(item)];
  const column = COLUMNS[sheet].find(({ field }) => rest.split(/\W/).includes(field)) ?? COLUMNS[sheet][0];
  return row < 0 ? undefined : { sheet, row, field: column.field };
}
