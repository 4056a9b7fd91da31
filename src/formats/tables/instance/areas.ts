import { foldName } from "../../../model/names.js";
import { quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { BLANK, type Column } from "../grid/column.js";
import { bareHeader } from "../headers.js";

/** Bare headers of the areas that a port may lie in. The first that a table has is the region. */
const AREAS = `state province admin1 adm1 prefecture county estado provincia provinsi bundesland departement uf
  district admin2 adm2 distrito country city town ville cidade ciudad stadt`.split(/\s+/);

/** The columns that say where a port lies, by which ports of one name are told apart. */
export function areaColumns(table: Table): Column[] {
  const { headers, columns } = table.frame;
  const rankOf = (column: number) => AREAS.indexOf(bareHeader(headers[column]).replace(/name$/, ""));
  const region = table.columnOf.get("region");
  const isChosen = table.reading.options.columns?.region !== undefined;
  const others = table.unused().filter((column) => rankOf(column) >= 0 && !table.isIgnored(column));
  const areas = [...(region === undefined ? [] : [region]), ...others.sort((a, b) => rankOf(a) - rankOf(b))].filter(
    (column) => (isChosen && column === region) || holdsAreas(table, column),
  );
  table.reassign("region");
  if (areas.length > 0) table.columnOf.set("region", areas[0]);
  for (const column of areas) table.accountedFor.add(column);
  return [...(table.has("system") ? [table.column("system")] : []), ...areas.map((column) => columns[column])];
}

/** A region may also be where a wine comes from, and a state "dried". Then most ports have several. */
function holdsAreas(table: Table, index: number): boolean {
  const { rows, headers, columns } = table.frame;
  const area = columns[index].memoized((cell) => foldName(textOf(cell)));
  const countMixed = (keys: Column): [mixed: number, all: number] => {
    const [first, mixed] = [new Map<number, string>(), new Set<number>()];
    for (const row of rows) {
      if (columns[index].codeAt(row) === BLANK) continue;
      const known = first.get(keys.codeAt(row));
      if (known === undefined) first.set(keys.codeAt(row), area(row));
      else if (known !== area(row)) mixed.add(keys.codeAt(row));
    }
    return [mixed.size, first.size];
  };
  const [mixed, all] = countMixed(table.column("port"));
  if (all === 0 || table.name !== "market" || 2 * mixed <= all) return all > 0;
  if (countMixed(table.column("good"))[0] === 0) return false;
  if (all === 1) return true;
  const header = headers[index];
  const problem =
    `most ports have several values under ${quoted(header)}. If it tells ports of one name apart, pass --column ${quoted(`region=${header}`)}; ` +
    `if not, --ignore-column ${quoted(header)}.`;
  if (table.reading.options.columns?.region !== undefined) return true;
  throw new OpenChoice(table.fault(undefined, undefined, problem), [
    { columns: { region: header } },
    { ignoreColumns: [header] },
  ]);
}
