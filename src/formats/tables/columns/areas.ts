import { foldName } from "../../../model/names.js";
import { quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { textOf } from "../grid/cell.js";
import { BLANK, type Column } from "../grid/column.js";
import { wordsOf } from "../words.js";
import type { Table } from "./table.js";

/** The areas that a port may lie in, the widest first. The first that a table has is the region. */
const AREAS = `state province admin1 adm1 prefecture county departement departamento uf district admin2 adm2 distrito
  country city town municipality`.split(/\s+/);
/** These tell ports of one name apart, and are no regions. */
const ADDRESSES = ["postcode", "zip", "plz", "address", "street"];
const LABELS = /^(name|code|sigla)$/;

function rankOf(header: string): number {
  const level = /^adm(in)?[ _]?[12]/i.exec(header)?.[0].replace(/[ _]/, "").toLowerCase();
  const words = level ? [level] : wordsOf(header.replace(/^.*\.(?!name$)/, "")).filter((word) => !LABELS.test(word));
  const ranks = words.map((word) => [...AREAS, ...ADDRESSES].indexOf(word));
  return ranks.length === 0 || ranks.includes(-1) ? -1 : Math.max(...ranks);
}

/** The columns without a field whose header names an area or an address, the widest first. */
export function areaCandidates(table: Table): number[] {
  const rank = (column: number): number => rankOf(table.frame.headers[column]);
  return table
    .unused()
    .filter((column) => rank(column) >= 0 && !table.isIgnored(column))
    .sort((a, b) => rank(a) - rank(b));
}

/** The columns that say where a port lies, by which ports of one name are told apart. */
export function areaColumns(table: Table): Column[] {
  const { headers, columns } = table.frame;
  const [region, id] = [table.columnOf.get("region"), table.columnOf.get("marketId")];
  const isChosen = table.reading.options.columns?.region !== undefined;
  const isAddress = (column: number): boolean => rankOf(headers[column]) >= AREAS.length;
  const areas = [region ?? [], areaCandidates(table), id ?? []]
    .flat()
    .filter((column) => (isChosen && column === region) || isAddress(column) || holdsAreas(table, column));
  table.reassign("region");
  if (areas.length > 0 && areas[0] !== id && (areas[0] === region || !isAddress(areas[0])))
    table.columnOf.set("region", areas[0]);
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
  if (table.known) return true;
  if (countMixed(table.column("good"))[0] === 0) return false;
  if (all === 1) return true;
  const header = headers[index];
  const problem = `most ports have several values under ${quoted(header)}. Say whether it tells ports of one name apart.`;
  if (table.reading.options.columns?.region !== undefined) return true;
  throw new OpenChoice(table.fault(undefined, undefined, problem), [
    { columns: { region: header } },
    { ignoreColumns: [header] },
  ]);
}
