import { quoted } from "../../src/model/wording.js";
import { type Cell, COLUMNS, isEmpty, type Row, SHEET_NAMES, type SheetName, type Sheets, uses } from "./columns.js";
import { problemWith } from "./entry.js";
import { type Form, needsPositions } from "./travel-form.js";

export interface CellFault {
  readonly sheet: SheetName;
  readonly row: number;
  readonly field: string;
  readonly problem: string;
}

type Finding = readonly [field: string, problem: string];
type RowCheck = (row: Row, index: number) => Finding[];

/** The sheets that a form of travel has a use for. */
export function sheetsFor(form: Form): SheetName[] {
  const unused = [form !== "lanes" && form !== "legs" && "legs", form !== "lanes" && form !== "jumps" && "waypoints"];
  return SHEET_NAMES.filter((sheet) => !unused.includes(sheet));
}

/** Every cell that keeps the sheets from being an instance. */
export function faultsIn(sheets: Sheets, form: Form): CellFault[] {
  const faults: CellFault[] = [];
  for (const sheet of sheetsFor(form)) {
    const checks = ROW_CHECKS[sheet](sheets, form);
    sheets[sheet].forEach((cells, row) => {
      const own = ownFindings(sheet, cells);
      if (!own) return;
      const findings = own.concat(...checks.map((check) => check(cells, row)));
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
  for (const { field, check, isNeeded } of COLUMNS[sheet]) {
    const cell = row[field];
    const problem = cell === undefined ? isNeeded && !isBegun() && "is missing." : check && problemWith(cell, check);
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

function among(title: string, lists: (readonly Row[])[], ...fields: string[]): RowCheck {
  const names = new Set(lists.flat().map(({ name }) => name));
  return (row) =>
    fields
      .filter((field) => row[field] !== undefined && !names.has(row[field]))
      .map((field) => [field, `${quoted(String(row[field]))} is not under ${title}. Mend the name, or add it there.`]);
}

function positioned({ ports }: Sheets, form: Form): RowCheck {
  const axes = form === "sea" || uses(ports, "lat", "lon") ? ["lat", "lon"] : ["x", "y"];
  return (row) =>
    axes
      .filter((axis) => needsPositions(form) && row[axis] === undefined)
      .map((axis) => [axis, `is missing. This way of travel needs the position of ${quoted(String(row.name))}.`]);
}

const named = (): RowCheck => once("name", ({ name }) => [[name, name]]);
const quoting = ({ ports, goods }: Sheets): RowCheck[] => [
  among("Ports", [ports], "port"),
  among("Goods", [goods], "good"),
];

const ROW_CHECKS: Record<SheetName, (sheets: Sheets, form: Form) => RowCheck[]> = {
  prices: (sheets) => [...quoting(sheets), once("good", ({ port, good }) => [[port, good]])],
  orders: quoting,
  ports: (sheets, form) => [named(), positioned(sheets, form)],
  goods: () => [named()],
  waypoints: (sheets, form) => [named(), positioned(sheets, form)],
  legs: ({ ports, waypoints }, form) =>
    form === "lanes"
      ? [among("Ports or Waypoints", [ports, waypoints], "from", "to")]
      : [
          among("Ports", [ports], "from", "to"),
          once("to", ({ from, to, oneWay }) =>
            oneWay === "yes"
              ? [[from, to]]
              : [
                  [from, to],
                  [to, from],
                ],
          ),
        ],
};
