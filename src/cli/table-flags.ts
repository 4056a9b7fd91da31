import { type Command, InvalidArgumentError, Option } from "commander";
import { shellWords, type TableOptions } from "../formats/table-options.js";
import type { Flags } from "./settings.js";
import { gather, toAmount, toNumber } from "./values.js";

export function addTableFlags(command: Command): Command {
  const options = [
    new Option("--where <column=value>", "keep only such rows; also !=, < and >; may be repeated").argParser(gather),
    new Option("--max-age <days>", "leave out prices this much older than the newest").argParser(toNumber),
    new Option("--min-supply <units>", "leave out asks with fewer units").argParser(toAmount),
    new Option("--min-demand <units>", "leave out bids with fewer units").argParser(toAmount),
    new Option("--repeats <which>", "of rows for one port, good and date, the prices to take").choices([
      "worst",
      "best",
    ]),
    new Option("--column <field=header>", "read a field from another header, such as ask=Preis").argParser(addColumn),
    new Option("--ignore-column <header>", "do not read this column").argParser(gather),
    new Option("--zero-price <meaning>", "what a price of 0 means").choices(["free", "none"]),
    new Option("--rows <kind>", "what the rows of a grid of prices are").choices(["goods", "ports"]),
    new Option("--two-way", "a leg listed one way also runs the other"),
    new Option("--decimal <mark>", "the decimal mark in numbers such as 1,234").choices(["point", "comma"]),
    new Option("--first-day <date>", "for times given as dates: the day on which the clock begins"),
    new Option("--encoding <name>", "a legacy code page, such as windows-1251"),
  ];
  for (const option of options) command.addOption(option.helpGroup("Tables:"));
  return command;
}

function addColumn(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, field, header] = /^\s*([\w-]+)\s*=(.+)$/s.exec(text) ?? [];
  if (field === undefined) throw new InvalidArgumentError("Write FIELD=HEADER, such as ask=Preis.");
  return { ...earlier, [field.toLowerCase()]: header };
}

export function tableOptionsFrom(flags: Flags): TableOptions {
  const { column, ignoreColumn } = flags;
  const plain = [
    "where",
    "maxAge",
    "minSupply",
    "minDemand",
    "repeats",
    "zeroPrice",
    "rows",
    "twoWay",
    "decimal",
    "firstDay",
    "encoding",
  ];
  const options = {
    columns: column,
    ignoreColumns: ignoreColumn,
    ...Object.fromEntries(plain.map((name) => [name, flags[name]])),
  };
  return options as TableOptions;
}

export function commandLine(words: readonly string[]): string {
  return shellWords(["dtp", ...words]);
}
