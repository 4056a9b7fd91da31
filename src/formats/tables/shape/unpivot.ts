import { InputError } from "../../../model/input-error.js";
import { MOST_MARKET_ROWS } from "../../../model/limits.js";
import { foldName } from "../../../model/names.js";
import { figure, quoted } from "../../../model/wording.js";
import { isBlank, textOf } from "../grid/cell.js";
import { BLANK, Column } from "../grid/column.js";
import type { Grid } from "../grid/grid.js";
import type { Field } from "../headers.js";
import type { Reading } from "../reading.js";
import { bodyOf, type Frame, placeOf } from "./frame.js";
import type { NamedColumn, WideLayout } from "./wide-layout.js";

const SUMMARY = /^((grand |sub)?totals?|sum|average|avg|mean|median|min(imum)?|max(imum)?)( price)?[.:]?$/i;

/** A grid with names along two edges, as a record for each filled pair of them. */
export function unpivot(
  grid: Grid,
  { header, headers, key, named }: Omit<WideLayout, "keyField">,
  [rowField, columnField]: readonly [Field, Field],
  reading: Reading,
): Frame {
  const keys = grid.column(key);
  const isRemark = (row: number): boolean => {
    const filled = grid.cellsOf(row).filter((cell) => !isBlank(cell));
    const repeatsUpperHeader =
      header > 0 && String(filled) === String(grid.head[header - 1].filter((cell) => !isBlank(cell)));
    const givesUnits = keys.codeAt(row) === BLANK && filled.every((cell) => !/\d/.test(textOf(cell)));
    const isNote = filled.length === 1 && rowField !== "from" && typeof filled[0] === "string";
    return isNote || givesUnits || repeatsUpperHeader || SUMMARY.test(textOf(keys.at(row)));
  };
  const body = bodyOf(grid, header, isRemark, reading);
  const labels = [...new Map(named.map((column) => [column.field, column.label]))];
  const groups = groupsOf(named, grid, header);
  const taken = new Set(named.map(({ column }) => column));
  const kept = [...headers.keys()].filter((column) => column === key || (!taken.has(column) && headers[column] !== ""));

  const [rowOf, groupOf, names, priceTypes] = [new Column(), new Column(), new Column(), new Column()];
  const hasTypes = named.some(({ priceType }) => priceType);
  const [copies, figures] = [kept, labels].map((list) => list.map(() => new Column()));
  let count = 0;
  const isFilled = (row: number, group: number): boolean =>
    groups[group].some(({ column }) => grid.column(column).codeAt(row) !== BLANK);
  const add = (row: number, group: number): void => {
    if (count === MOST_MARKET_ROWS && rowField !== "from")
      throw new InputError(placeOf({ grid, row }), `the limit is ${figure(MOST_MARKET_ROWS)} quotes. Leave some out.`);
    rowOf.set(count, row);
    groupOf.set(count, group);
    names.set(count, groups[group][0].name);
    priceTypes.set(count, groups[group][0].priceType);
    for (const [index, column] of kept.entries()) copies[index].set(count, grid.column(column).at(row));
    for (const { column, field } of groups[group])
      figures[labels.findIndex(([other]) => other === field)].set(count, grid.column(column).at(row));
    count++;
  };
  // Port by port, since the first is the usual start. A port without prices is still a port.
  const orFirst = (filled: number[], all: number[]): number[] => (filled.length > 0 ? filled : all.slice(0, 1));
  const [allRows, allGroups] = [[...body], [...groups.keys()]];
  for (const group of columnField === "port" ? allGroups : [])
    for (const row of orFirst(
      allRows.filter((row) => isFilled(row, group)),
      allRows,
    ))
      add(row, group);
  for (const row of columnField === "port" ? [] : allRows) {
    const filled = allGroups.filter((group) => isFilled(row, group));
    for (const group of rowField === "port" ? orFirst(filled, allGroups) : filled) add(row, group);
  }

  const sourceColumn = (row: number, column: number): number => {
    if (column < kept.length) return kept[column] ?? -1;
    const group = groups[groupOf.at(row) as number];
    return (group.find(({ field }) => field === labels[column - kept.length - 1]?.[0]) ?? group[0]).column;
  };
  return {
    sources: [grid.source],
    shape:
      rowField === "from"
        ? "a matrix, from its rows to its columns"
        : `a row for each ${rowField}, and ${labels.length > 1 ? "columns" : "a column"} for each ${columnField}`,
    delimiter: grid.delimiter,
    headers: [
      ...kept.map((column) => headers[column] || rowField),
      columnField,
      ...labels.map(([, label]) => label),
      ...(hasTypes ? ["pricetype"] : []),
    ],
    writtenHeaders: headers,
    columns: [...copies, names, ...figures, ...(hasTypes ? [priceTypes] : [])],
    rows: Int32Array.from({ length: count }, (_, row) => row),
    fixed: new Map([
      [rowField, kept.indexOf(key)],
      [columnField, kept.length],
      ...labels.map(([field], index): [Field, number] => [field, kept.length + 1 + index]),
    ]),
    originOf: (row, column = -1) =>
      row === undefined
        ? { grid, row: grid.rows[header] }
        : { grid, row: rowOf.at(row) as number, header: headers[sourceColumn(row, column)] || undefined },
  };
}

/** The columns of each name. */
function groupsOf(named: readonly NamedColumn[], grid: Grid, header: number): NamedColumn[][] {
  const groups = new Map<string, NamedColumn[]>();
  for (const column of named) {
    const key = `${column.priceType} ${foldName(column.name)}`;
    const group = groups.get(key) ?? [];
    if (group.some(({ field }) => field === column.field)) {
      const problem = `two columns give the ${column.label} of ${quoted(column.name)}. Remove or rename one.`;
      throw new InputError(placeOf({ grid, row: grid.rows[header] }), problem);
    }
    groups.set(key, [...group, column]);
  }
  return [...groups.values()];
}
