import { csvOf } from "../formats/tables/csv.js";
import type { Cell } from "../formats/tables/grid/cell.js";
import { hasVolumes, type Instance, keepsHours, someQuote } from "../model/instance.js";
import type { LoggedStop } from "../model/plan.js";
import { printable } from "../model/wording.js";
import { shipVoyages } from "./fleet.js";
import { type StepLine, stepLines } from "./hours.js";
import { type TradeLine, tradeLines } from "./itinerary.js";
import type { AnyReport, AnyResult } from "./report.js";

interface Row {
  rank: number;
  ship: string;
  index: number;
  stop: LoggedStop;
  trade?: TradeLine;
  step?: StepLine;
}

interface Column {
  cell(row: Row): Cell | undefined;
  /** Default: always. All results of one instance and command have the same columns. */
  applies?(instance: Instance, result: AnyResult): boolean;
}

const hasWindows = ({ ports }: Instance): boolean => ports.some(({ windows }) => windows);
const hasContracts = ({ contracts = [] }: Instance): boolean => contracts.length > 0;

const COLUMNS: Record<string, Column> = {
  plan: { cell: ({ rank }) => rank + 1 },
  ship: { cell: ({ ship }) => printable(ship), applies: (_, result) => "ships" in result },
  stop: { cell: ({ index }) => index },
  port: { cell: ({ stop }) => printable(stop.port) },
  action: { cell: ({ trade, step }) => trade?.side ?? step?.action },
  good: { cell: ({ trade }) => trade && printable(trade.good) },
  units: { cell: ({ trade }) => trade?.units },
  price: { cell: ({ trade }) => trade?.price },
  cash: { cell: ({ stop }) => stop.cash },
  load: { cell: ({ stop }) => stop.load },
  time: { cell: ({ stop }) => stop.time },
  volume: { cell: ({ stop }) => stop.volume, applies: hasVolumes },
  "worst price": {
    cell: ({ trade }) => trade?.worstPrice,
    applies: (instance) =>
      Boolean(instance.voyage.impact) ||
      someQuote(instance, ({ asks, bids, impact }) => Boolean(asks ?? bids ?? impact)),
  },
  tax: {
    cell: ({ trade }) => trade?.tax,
    applies: ({ voyage, ports }) => [voyage, ...ports].some(({ salesTax, purchaseTax }) => salesTax || purchaseTax),
  },
  through: {
    cell: ({ stop }) => stop.through?.map(printable).join(" > "),
    applies: ({ travel }) => travel.lanes !== undefined || travel.jumpRange !== undefined,
  },
  arrival: { cell: ({ stop }) => stop.arrival, applies: keepsHours },
  waiting: { cell: ({ stop }) => stop.waiting ?? 0, applies: keepsHours },
  opens: { cell: ({ stop }) => stop.window?.from, applies: hasWindows },
  closes: { cell: ({ stop }) => stop.window?.to, applies: hasWindows },
  contract: { cell: ({ step }) => step && printable(step.contract.name), applies: hasContracts },
  begins: { cell: ({ step }) => step?.time, applies: hasContracts },
  spare: { cell: ({ step }) => step?.spare, applies: hasContracts },
  reward: { cell: ({ step }) => (step?.action === "unload" ? step.contract.reward : undefined), applies: hasContracts },
  collateral: { cell: ({ step }) => step?.contract.collateral, applies: hasContracts },
};

/**
 * One row for each trade and each step of a contract, or for a stop without any. Cash, load, volume and time are those on
 * leaving the stop.
 */
export function resultCsv({ instance, result }: AnyReport): string {
  const columns = Object.entries(COLUMNS).filter(([, { applies }]) => applies?.(instance, result) ?? true);
  const plans = result.profit === null || "ships" in result ? [] : [result, ...(result.alternatives ?? [])];
  const voyages =
    "ships" in result
      ? shipVoyages(instance, result.ships).map((voyage) => ({ ...voyage, rank: 0 }))
      : plans.map((plan, rank) => {
          const trades = tradeLines(instance, plan.stops, "cargo" in plan ? plan : undefined);
          return { name: "", instance, stops: plan.stops, trades, rank };
        });
  const rows = voyages.flatMap(({ name, instance, stops, trades, rank }) =>
    stops.flatMap((stop, index) => {
      const on = (wanted: string) => trades[index].filter(({ side }) => side === wanted).map((trade) => ({ trade }));
      const deeds = [...on("sell"), ...stepLines(instance, stop).map((step) => ({ step })), ...on("buy")];
      return (deeds.length > 0 ? deeds : [{}]).map((deed) =>
        columns.map(([, { cell }]) => cell({ rank, ship: name, index, stop, ...deed }) ?? ""),
      );
    }),
  );
  return csvOf([columns.map(([header]) => header), ...rows]);
}
