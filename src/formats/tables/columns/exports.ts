import { bareHeader, type Field, type TableName } from "../headers.js";

/** A game's or a tool's price list. */
export interface KnownExport {
  readonly name: string;
  /** Default: the market. */
  readonly table?: TableName;
  /** It is known by having all of these headers, of which `or` takes any one. */
  readonly signature: readonly string[];
  /** The headers that do not mean what they usually do, or whose side is otherwise open. */
  readonly columns: Partial<Record<Field, string>>;
  readonly unused?: readonly string[];
  /** By header: the value that a row must have there, if the table has that column. */
  readonly only?: Readonly<Record<string, string>>;
  readonly emptySupplyIsNone?: boolean;
  /** The units of an order are below 0 if it is an ask. */
  readonly signsUnits?: boolean;
  /** Ports go by `System/Station` even where the station's name would do. */
  readonly namesSystems?: boolean;
  /** What a plan made from it does not know. */
  readonly caveat?: string;
}

const SPACE_TRADERS: KnownExport = {
  name: "SpaceTraders",
  signature: ["purchasePrice", "sellPrice", "tradeVolume"],
  columns: { port: "waypointSymbol", ask: "purchasePrice", bid: "sellPrice" },
  unused: ["supply"],
  caveat: "Its supply is a word, and tradeVolume only the size of one transaction, so units are not limited.",
};

/** The first that fits is taken. */
const EXPORTS: readonly KnownExport[] = [
  {
    name: "Elite Dangerous Market Connector (EDMC)",
    signature: ["System", "Station", "Commodity", "Sell", "Buy", "Demand", "Supply or Stock"],
    columns: { ask: "Buy", bid: "Sell" },
    emptySupplyIsNone: true,
  },
  {
    name: "Elite Dangerous (Market.json)",
    signature: ["StationName", "StarSystem", "Name_Localised", "BuyPrice", "SellPrice"],
    columns: { good: "Name_Localised", ask: "BuyPrice", bid: "SellPrice" },
    namesSystems: true,
  },
  {
    name: "Trade Dangerous",
    signature: ["System", "Station", "Item", "Paying", "Asking"],
    columns: { ask: "Asking", bid: "Paying" },
    namesSystems: true,
  },
  {
    name: "EDDB",
    signature: ["station_id", "commodity_id", "buy_price", "sell_price"],
    columns: { ask: "buy_price", bid: "sell_price" },
  },
  {
    name: "UEX (Star Citizen)",
    signature: ["price_buy", "price_sell", "terminal_name or id_terminal or scu_buy"],
    columns: { port: "terminal_name", ask: "price_buy", bid: "price_sell", supply: "scu_buy", demand: "scu_sell" },
  },
  {
    name: "EVE Online (market log)",
    signature: ["price", "volRemaining", "typeID", "bid", "stationID"],
    columns: { side: "bid" },
    caveat: "An order's range and minVolume are not kept; --where minVolume=1 leaves out those with a minimum.",
  },
  {
    name: "EVE Online (ESI orders)",
    signature: ["price", "volume_remain", "type_id", "is_buy_order", "location_id"],
    columns: {},
    caveat: "An order's range and min_volume are not kept; --where min_volume=1 leaves out those with a minimum.",
  },
  {
    name: "EVE Online (ESI contracts)",
    table: "contracts",
    signature: ["contract_id", "type", "issuer_id or date_issued or days_to_complete"],
    columns: { from: "start_location_id", to: "end_location_id" },
    unused: ["title"],
    only: { type: "courier", status: "outstanding" },
    caveat: "Its volumes count against --max-volume. The days to complete a contract, and its expiry, are not kept.",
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
  {
    ...SPACE_TRADERS,
    signature: [...SPACE_TRADERS.signature, "tradeGoods.symbol"],
    columns: { ...SPACE_TRADERS.columns, port: "symbol or data.symbol", good: "tradeGoods.symbol" },
  },
  SPACE_TRADERS,
];

const SIGNATURES = EXPORTS.map(({ signature }) => signature.map((choice) => choice.split(" or ").map(bareHeader)));

export function exportWith(bares: readonly string[], table: TableName): KnownExport | undefined {
  return EXPORTS.find(
    (known, index) =>
      (known.table ?? "market") === table &&
      SIGNATURES[index].every((choice) => choice.some((bare) => bares.includes(bare))),
  );
}
