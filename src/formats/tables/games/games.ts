import { bareHeader, type TableName } from "../headers.js";
import { ELITE } from "./elite.js";
import { EVE } from "./eve.js";
import type { JsonRecord, KnownExport } from "./game.js";
import { SPACE_TRADERS } from "./space-traders.js";

/** The games of which only the headers need be known. */
const OTHERS: readonly KnownExport[] = [
  {
    name: "UEX (Star Citizen)",
    signature: ["price_buy", "price_sell", "terminal_name or id_terminal or scu_buy"],
    columns: { port: "terminal_name", ask: "price_buy", bid: "price_sell", supply: "scu_buy", demand: "scu_sell" },
  },
  {
    name: "Dual Universe",
    signature: ["marketId", "orderId", "buyQuantity", "unitPrice"],
    columns: { units: "buyQuantity", date: "updateDate" },
    signsUnits: true,
    caveat: "Its prices are in hundredths, so give the capital in hundredths too.",
  },
  {
    name: "Prosperous Universe",
    signature: ["Ticker or MaterialTicker", "AskPrice or Ask", "BidPrice or Bid", "AskAmt or AskCount"],
    columns: { port: "ExchangeCode", good: "MaterialTicker", supply: "AskCount", demand: "BidCount" },
    caveat: "The file does not say which currency each exchange uses, so all count as one.",
  },
];

const GAMES = [ELITE, EVE, { exports: OTHERS }, SPACE_TRADERS];
const EXPORTS = GAMES.flatMap(({ exports }) => exports);
const SIGNATURES = EXPORTS.map(({ signature }) => signature.map((choice) => choice.split(" or ").map(bareHeader)));

export function exportWith(bares: readonly string[], table: TableName): KnownExport | undefined {
  return EXPORTS.find(
    (known, index) =>
      (known.table ?? "market") === table &&
      SIGNATURES[index].every((choice) => choice.some((bare) => bares.includes(bare))),
  );
}

export function asListed(record: JsonRecord): JsonRecord {
  for (const game of GAMES) {
    const listed = game.asListed?.(record);
    if (listed) return listed;
  }
  return record;
}
