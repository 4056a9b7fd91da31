import { quoted, unknownName } from "../../src/model/wording.js";
import { COLUMNS, isEmpty, type Row, SHEET_NAMES, type SheetName, type Sheets, uses } from "./columns.js";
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
  return sheetsFor(form).flatMap((sheet) => {
    const checks = [cellCheck(sheet), ...ROW_CHECKS[sheet](sheets, form)];
    return sheets[sheet].flatMap((cells, row) =>
      isEmpty(cells)
        ? []
        : checks.flatMap((check) => check(cells, row)).map(([field, problem]) => ({ sheet, row, field, problem })),
    );
  });
}

function cellCheck(sheet: SheetName): RowCheck {
  return (row) => {
    // A row of prices is begun with its names, and is no fault until it has a figure.
    const isBegun = sheet === "prices" && isEmpty({ ...row, port: undefined, good: undefined });
    const findings: Finding[] = [];
    for (const { field, check, isNeeded } of COLUMNS[sheet]) {
      const cell = row[field];
      const problem = cell === undefined ? isNeeded && !isBegun && "is missing." : check && problemWith(cell, check);
      if (problem) findings.push([field, problem]);
    }
    return findings;
  };
}

/** Marks `field` in a row that has a key of an earlier one. */
function once(field: string, keysOf: (row: Row) => Row[string][][]): RowCheck {
  const firstAt = new Map<string, number>();
  return (row, index) => {
    for (const parts of keysOf(row).filter((key) => !key.includes(undefined))) {
      const first = firstAt.get(parts.join("\n")) ?? index;
      if (first !== index) return [[field, `row ${first + 1} has this already. Change or remove one of the two.`]];
      firstAt.set(parts.join("\n"), index);
    }
    return [];
  };
}

function among(kind: string, lists: (readonly Row[])[], ...fields: string[]): RowCheck {
  const names = new Set(lists.flat().flatMap(({ name }) => (name === undefined ? [] : String(name))));
  return (row) =>
    fields
      .filter((field) => row[field] !== undefined && !names.has(String(row[field])))
      .map((field) => [field, unknownName(kind, String(row[field]), names)]);
}

function positioned({ ports }: Sheets, form: Form): RowCheck {
  const axes = form === "sea" || uses(ports, "lat", "lon") ? ["lat", "lon"] : ["x", "y"];
  return (row) =>
    axes
      .filter((axis) => needsPositions(form) && row[axis] === undefined)
      .map((axis) => [axis, `is missing. This way of travel needs the position of ${quoted(String(row.name))}.`]);
}

const named = (): RowCheck => once("name", ({ name }) => [[name]]);
const quoting = ({ ports, goods }: Sheets): RowCheck[] => [
  among("port", [ports], "port"),
  among("good", [goods], "good"),
];

const ROW_CHECKS: Record<SheetName, (sheets: Sheets, form: Form) => RowCheck[]> = {
  prices: (sheets) => [...quoting(sheets), once("good", ({ port, good }) => [[port, good]])],
  orders: quoting,
  ports: (sheets, form) => [named(), positioned(sheets, form)],
  goods: () => [named()],
  waypoints: (sheets, form) => [named(), positioned(sheets, form)],
  legs: ({ ports, waypoints }, form) =>
    form === "lanes"
      ? [among("place", [ports, waypoints], "from", "to")]
      : [
          among("port", [ports], "from", "to"),
          once("to", ({ from, to, oneWay }) => [[from, to], ...(oneWay === "yes" ? [] : [[to, from]])]),
        ],
};
