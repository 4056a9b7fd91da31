import type { Contract, FleetShip, ShipTerms } from "../../../model/instance.js";
import { MOST_CONTRACTS } from "../../../model/limits.js";
import { splitList, tidyName } from "../../../model/names.js";
import { listed, quoted } from "../../../model/wording.js";
import { NO_VALUE } from "../../numerals.js";
import { NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { CONTRACT_FIELDS, type Field } from "../headers.js";
import { momentsIn } from "../rows/clock.js";
import type { Registers } from "./market-table.js";
import { LEFT_OUT, Register } from "./register.js";

const FIELDS = ["reward", ...CONTRACT_FIELDS] as const;
const SHIP_TERMS: readonly Field[] = ["reward", "loadTime", "unloadTime"] satisfies (keyof ShipTerms)[];
const ENDS = ["from", "to"] as const;

/**
 * A row is a contract. A later row with its name, and without `from` and `to`, gives the terms of the ships that it names.
 * `isOnMap` says whether a name that is no port yet may become one.
 */
export function readContracts(
  table: Table,
  { ports, currency }: Registers,
  ships: Register<FleetShip>,
  isOnMap: (name: string) => boolean,
): Register<Contract> {
  const contracts = new Register<Contract>("contract", MOST_CONTRACTS);
  if (table.known) keepUsable(table, (name) => ports.has(name) || (!ports.list && isOnMap(name)));
  const termsAt = termsReader(table);
  for (const field of ["reward", "collateral"] as const) table.rows.forEach(currency.watch(table, field));
  const portsBefore = ports.items.length;
  const leftOut = new Set<string>();

  for (const row of table.rows) {
    const [given, terms] = [table.textAt(row, "contract"), termsAt(row)];
    const carriers = carriersAt(table, row, ships);
    if (ENDS.every((field) => table.textAt(row, field) === "") && (contracts.has(given) || leftOut.has(given))) {
      if (!leftOut.has(given))
        addShipTerms(table, row, contracts.items[contracts.find(given, table, row, "contract")], carriers, terms);
      continue;
    }
    const ends = ENDS.map((field) => {
      const name = ports.namesIn(table, field)(row);
      return ports.find(name, table, row, field, isOnMap(name));
    });
    if (ends.includes(LEFT_OUT)) {
      if (terms.required)
        throw table.fault(row, "required", "one of its ports is left out by --where. Change one of the two.");
      leftOut.add(given || `row ${row + 1}`);
      continue;
    }
    const [from, to] = ends.map((port) => ports.items[port].name);
    if (terms.reward === undefined) throw table.fault(row, "reward", "is empty. Give each contract its reward, or 0.");
    if (contracts.hasExactly(given))
      throw table.fault(row, "contract", `an earlier contract is also called ${quoted(given)}. Rename one.`);
    const contract = contracts.items[contracts.add(given || unusedName(`${from} to ${to}`, contracts), table, row)];
    Object.assign(
      contract,
      { from, to },
      terms,
      carriers && { ships: Object.fromEntries(carriers.map((ship) => [ship, {}])) },
    );
  }
  if (leftOut.size > 0)
    table.reading.omit(`the contracts ${listed([...leftOut].map(quoted))}`, "their port is left out");
  const added = ports.items.slice(portsBefore).map(({ name }) => quoted(name));
  if (portsBefore > 0 && added.length > 0)
    table.warn(`these have no prices, and were taken for further ports: ${listed(added)}.`);
  return contracts;
}

/** A game lists all of its contracts, and nobody can be asked to correct them. */
function keepUsable(table: Table, isPort: (name: string) => boolean): void {
  const endsAt = (row: number): string[] => ENDS.map((field) => table.textAt(row, field));
  table.keepRows((row) => new Set(endsAt(row)).size === 2, "they end where they begin", "omitAndWarn");
  table.keepRows(
    (row) => endsAt(row).every(isPort),
    "they go from or to a place that is not on the map",
    "omitAndWarn",
  );
}

function termsReader(table: Table): (row: number) => Partial<Contract> {
  const numbers = new NumberReader(table).read(["reward", "weight", "volume", "collateral", "loadTime", "unloadTime"]);
  const readers = FIELDS.filter((field) => table.has(field)).map((field): [Field, (row: number) => unknown] => {
    if (field === "required") return [field, table.truths(field)];
    if (field in numbers) return [field, (row) => numberAt(table, row, field, numbers[field as keyof typeof numbers])];
    return [field, momentsIn(table, field)];
  });
  return (row) =>
    Object.fromEntries(readers.map(([field, at]) => [field, at(row)]).filter(([, value]) => value !== undefined));
}

/** Nothing if any ship may carry it. */
function carriersAt(table: Table, row: number, ships: Register<FleetShip>): string[] | undefined {
  const text = table.textAt(row, "ship");
  if (!ships.has(text) && (text === "" || /^(any|all|\*|-)$/i.test(text))) return undefined;
  if (!ships.list)
    throw table.fault(row, "ship", "names a ship, and there is no fleet table. Add one, or leave the cell empty.");
  if (!ships.has(text) && NO_VALUE.test(text)) return [];
  return splitList(text, (name) => ships.has(name)).flatMap(
    (name) => ships.items[ships.find(tidyName(name), table, row, "ship", false)]?.name ?? [],
  );
}

function addShipTerms(
  table: Table,
  row: number,
  contract: Contract,
  carriers: string[] | undefined,
  terms: ShipTerms,
): void {
  if (!carriers)
    throw table.fault(row, "from", "is empty. Give the contract's ports, or the ship whose terms this row gives.");
  const stranger = (Object.keys(terms) as Field[]).find((field) => !SHIP_TERMS.includes(field));
  if (stranger) throw table.fault(row, stranger, "is the same for all ships. Give it on the contract's first row.");
  contract.ships = { ...contract.ships, ...Object.fromEntries(carriers.map((ship) => [ship, { ...terms }])) };
}

function unusedName(name: string, contracts: Register<Contract>): string {
  return contracts.has(name) ? `${name} (${contracts.items.length + 1})` : name;
}
