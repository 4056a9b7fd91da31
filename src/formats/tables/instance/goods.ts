import type { Good } from "../../../model/instance.js";
import { listed, quoted } from "../../../model/wording.js";
import type { Unit } from "../../masses.js";
import type { NumberReader } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { GOOD_FIELDS } from "../headers.js";
import { unitsOf } from "../rows/units.js";
import type { Register } from "./register.js";

/** By row of the market: its good, and how many of that good's units its prices are for. */
export interface GoodsByRow {
  goodOf(row: number): number;
  sizeOf(row: number): number;
}

/** Without the stray last digits that converting leaves. */
export function rounded(value: number): number {
  return Number(value.toPrecision(14));
}

/** Settles the unit that each good is traded in, and takes the weights and volumes that the market gives. */
export function goodsIn(
  table: Table,
  numbers: NumberReader,
  goods: Register<Good>,
  namedAt: (row: number) => number,
): GoodsByRow {
  const unitAt = unitsOf(table);
  const hasWeights =
    table.column("weight").firstRows(table.rows, 1).length > 0 ||
    goods.items.some(({ weight }) => weight !== undefined);
  const byRow = unitAt ? byUnit(table, goods, namedAt, unitAt, hasWeights) : { goodOf: namedAt, sizeOf: () => 1 };
  const perUnit = (value: number, row: number) =>
    byRow.sizeOf(row) === 1 ? value : rounded(value / byRow.sizeOf(row));
  if (table.has("volume") && table.reading.options.columns?.volume === undefined)
    dropTurnover(table, numbers, goods, byRow.goodOf, perUnit);
  goods.takeFields(table, numbers, GOOD_FIELDS, byRow.goodOf, table.rows, perUnit);
  return byRow;
}

/** A good in units that convert, with the smallest of them. */
interface Variant {
  unit: Unit;
  readonly firstRow: number;
  good: number;
  isConverted: boolean;
}

function byUnit(
  table: Table,
  goods: Register<Good>,
  namedAt: (row: number) => number,
  unitAt: (row: number) => Unit,
  hasWeights: boolean,
): GoodsByRow {
  const variantsOf: Map<string, Variant>[] = [];
  for (const row of table.rows) {
    const [good, unit] = [namedAt(row), unitAt(row)];
    variantsOf[good] ??= new Map();
    const variant = variantsOf[good].get(unit.kind);
    if (!variant) variantsOf[good].set(unit.kind, { unit, firstRow: row, good, isConverted: false });
    else if (unit.grams !== variant.unit.grams) {
      variant.isConverted = true;
      if (Number(unit.grams) < Number(variant.unit.grams)) variant.unit = unit;
    }
  }
  const split: string[] = [];
  variantsOf.forEach((variants, good) => {
    if (variants.size === 1) return;
    const { name, ...fields } = goods.items[good];
    [...variants.values()].forEach((variant, index) => {
      const ownName = `${name} [${variant.unit.text || "no unit"}]`;
      if (goods.hasExactly(ownName))
        throw table.fault(variant.firstRow, "unit", `makes a second good ${quoted(ownName)}. Rename one.`);
      if (index === 0) goods.rename(good, ownName);
      else variant.good = goods.add(ownName, table, variant.firstRow);
      Object.assign(goods.items[variant.good], fields);
      split.push(quoted(ownName));
    });
  });
  const all = variantsOf.flatMap((variants) => [...variants.values()]);
  const converted = all
    .filter(({ isConverted }) => isConverted)
    .map(({ good, unit }) => `${quoted(goods.items[good].name)} in ${quoted(unit.text)}`);
  if (split.length > 0) table.warn(`units that do not convert make separate goods: ${listed(split)}.`);
  if (converted.length > 0)
    table.warn(`a good in several units of mass is traded in the smallest: ${listed(converted, 3)}.`);
  if (!hasWeights) weighByMass(table, goods, all, unitAt);
  const variantAt = (row: number) => variantsOf[namedAt(row)].get(unitAt(row).kind) as Variant;
  return {
    goodOf: (row) => variantAt(row).good,
    sizeOf: (row) =>
      variantAt(row).isConverted ? rounded(Number(unitAt(row).grams) / Number(variantAt(row).unit.grams)) : 1,
  };
}

/** All rows of the file count here, so that no filter changes what the capacity is measured in. */
function weighByMass(
  table: Table,
  goods: Register<Good>,
  variants: readonly Variant[],
  unitAt: (row: number) => Unit,
): void {
  const masses = new Set<number | undefined>([undefined]);
  if (!table.frame.rows.some((row) => masses.add(unitAt(row).grams).size > 2)) return;
  for (const { good, unit } of variants) if (unit.grams) goods.items[good].weight = rounded(unit.grams / 1000);
  const others = variants.filter(({ unit }) => !unit.grams).map(({ good }) => quoted(goods.items[good].name));
  const rest = others.length > 0 ? ` Goods in other units weigh 1: ${listed(others, 3)}.` : "";
  table.warn(`each good weighs its unit's mass in kg, so give the capacity in kg.${rest}`);
}

/** A volume that varies for one good is what was traded, and not the room that a unit takes. */
function dropTurnover(
  table: Table,
  numbers: NumberReader,
  goods: Register<Good>,
  goodOf: (row: number) => number,
  perUnit: (value: number, row: number) => number,
): void {
  const volumeAt = numbers.read(["volume"]).volume;
  const volumes = goods.items.map(({ volume }) => volume);
  const varying = table.rows.find((row) => {
    const volume = perUnit(volumeAt(row), row);
    if (Number.isNaN(volume)) return false;
    volumes[goodOf(row)] ??= volume;
    return volumes[goodOf(row)] !== volume;
  });
  if (varying === undefined) return;
  const [header, good] = [table.headerOf("volume"), goods.items[goodOf(varying)].name].map(quoted);
  table.warn(
    `${header} varies for ${good}, so it is turnover and not bulk, and is not used. Give bulk in a goods table.`,
  );
  table.accountedFor.add(table.columnOf.get("volume") as number);
  table.reassign("volume");
}
