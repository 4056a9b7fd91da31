import type { Units } from "../../model/instance.js";
import type { Overrides } from "../../model/settings.js";
import type { Warn } from "../decode.js";
import type { Omission, TableSummary } from "../inspection.js";
import type { TableOptions } from "../table-options.js";

/** What every stage of the table reader is given, and where it tells what it has understood. */
export class Reading {
  /** Summed up only if someone asks, and then as they stand. */
  readonly tables: { summary(): TableSummary }[] = [];
  readonly leftOut: Omission[] = [];
  /** Folded: the ports, areas and goods of the tables that `where` has narrowed. */
  readonly namesBeforeFilters = new Set<string>();
  hasZeroPrices = false;
  /** As the voyage declares them. */
  units: Units = {};
  /** The voyage's start, in hours from the first day's midnight. */
  startHour = 0;
  private readonly warnings = new Set<string>();

  constructor(
    public options: TableOptions & { overrides?: Overrides },
    readonly warn: Warn,
  ) {}

  warnOnce(message: string): void {
    if (!this.warnings.has(message)) this.warn(message);
    this.warnings.add(message);
  }

  /** For what the user asked to be left out. */
  omit(what: string, why: string): void {
    this.leftOut.push({ what, why });
  }

  /** For what the reader leaves out of its own accord. */
  omitAndWarn(what: string, why: string): void {
    this.omit(what, why);
    this.warn(omissionText({ what, why }));
  }
}

export function omissionText({ what, why }: Omission): string {
  return `left out ${what}: ${why}.`;
}
