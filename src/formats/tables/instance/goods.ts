import type { Good } from "../../../model/instance.js";
import { foldName } from "../../../model/names.js";
import { listed, quoted } from "../../../model/wording.js";
import type { Unit } from "../../masses.js";
import type { NumberReader } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { memoizedBy } from "../grid/column.js";
import { GOOD_FIELDS } from "../headers.js";
import { kindColumns } from "../rows/kinds.js";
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
  const kinds = kindColumns(table);
  const kindOf = kinds.length > 0 ? byKind(table, goods, namedAt, kinds) : namedAt;
  const byRow = unitAt ? byUnit(table, goods, kindOf, unitAt, hasWeights) : { goodOf: kindOf, sizeOf: () => 1 };
  const perUnit = (value: number, row: number) =>
    byRow.sizeOf(row) === 1 ? value : rounded(value / byRow.sizeOf(row));
  if (table.has("volume") && table.reading.options.columns?.volume === undefined)
    dropTurnover(table, numbers, goods, byRow.goodOf, perUnit);
  goods.takeFields(table, numbers, GOOD_FIELDS, byRow.goodOf, table.rows, perUnit);
  return byRow;
}

/** Makes a good of each label, the first in place of the one given. Returns them. */
function split(
  table: Table,
  goods: Register<Good>,
  good: number,
  labels: readonly [label: string, row: number][],
): number[] {
  const { name, ...fields } = goods.items[good];
  return labels.map(([label, row], index) => {
    const ownName = `${name} [${label}]`;
    if (goods.hasExactly(ownName))
      throw table.fault(row, "good", `makes a second good ${quoted(ownName)}. Rename one.`);
    if (index === 0) goods.rename(good, ownName);
    const made = index === 0 ? good : goods.add(ownName, table, row);
    Object.assign(goods.items[made], fields);
    return made;
  });
}

/** By row: its good, where each variety, grade or quality is one of its own. */
function byKind(
  table: Table,
  goods: Register<Good>,
  namedAt: (row: number) => number,
  kinds: readonly number[],
): (row: number) => number {
  const { headers, columns } = table.frame;
  const textsAt = (row: number): string[] => kinds.map((column) => textOf(columns[column].at(row)));
  const kindsOf: Map<string, { good: number; row: number }>[] = [];
  const kindAt = memoizedBy([table.column("good"), ...kinds.map((column) => columns[column])], (row) => {
    const [good, key] = [namedAt(row), textsAt(row).map(foldName).join("\n")];
    kindsOf[good] ??= new Map();
    if (!kindsOf[good].has(key)) kindsOf[good].set(key, { good, row });
    return kindsOf[good].get(key) as { good: number };
  });
  for (const row of table.rows) kindAt(row);
  const names: string[] = [];
  kindsOf.forEach((byKey, good) => {
    const all = [...byKey.values()];
    if (all.length === 1) return;
    const differs = kinds.map((_, index) => new Set(all.map(({ row }) => foldName(textsAt(row)[index]))).size > 1);
    // A word speaks for itself, and a number or a gap does not.
    const labelAt = (row: number): string =>
      textsAt(row)
        .map((text, index) =>
          /\p{L}/u.test(text) ? text : text ? `${headers[kinds[index]]} ${text}` : `no ${headers[kinds[index]]}`,
        )
        .filter((_, index) => differs[index])
        .join(", ");
    split(
      table,
      goods,
      good,
      all.map(({ row }) => [labelAt(row), row]),
    ).forEach((made, index) => {
      all[index].good = made;
      names.push(quoted(goods.items[made].name));
    });
  });
  const told = kinds.map((column) => quoted(headers[column])).join(" or ");
  if (names.length > 0) table.warn(`rows that differ in ${told} are separate goods: ${listed(names, 3)}.`);
  return (row) => kindAt(row).good;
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
  const apart: string[] = [];
  variantsOf.forEach((byKind, good) => {
    const variants = [...byKind.values()];
    if (variants.length === 1) return;
    split(
      table,
      goods,
      good,
      variants.map(({ unit, firstRow }) => [unit.text || "no unit", firstRow]),
    ).forEach((made, index) => {
      variants[index].good = made;
      apart.push(quoted(goods.items[made].name));
    });
  });
  const all = variantsOf.flatMap((variants) => [...variants.values()]);
  const converted = all
    .filter(({ isConverted }) => isConverted)
    .map(({ good, unit }) => `${quoted(goods.items[good].name)} in ${quoted(unit.text)}`);
  if (apart.length > 0) table.warn(`units that do not convert make separate goods: ${listed(apart)}.`);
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
