import { isRecord } from "../../json-records.js";
import { type Game, type KnownExport, orBlank } from "./game.js";

const GOODS: KnownExport = {
  name: "SpaceTraders",
  signature: ["purchasePrice", "sellPrice", "tradeVolume"],
  columns: { port: "waypointSymbol", ask: "purchasePrice", bid: "sellPrice" },
  unused: ["supply"],
  caveat: "Its supply is a word, and tradeVolume only the size of one transaction, so units are not limited.",
};

export const SPACE_TRADERS: Game = {
  exports: [
    {
      ...GOODS,
      signature: [...GOODS.signature, "tradeGoods.symbol"],
      columns: { ...GOODS.columns, port: "symbol or data.symbol", good: "tradeGoods.symbol" },
    },
    GOODS,
  ],

  /** A market shows `tradeGoods` only while a ship is there. Its other lists are names and history. */
  asListed(record) {
    const market = isRecord(record.data) ? record.data : record;
    if (!("symbol" in market && Array.isArray(market.exports) && Array.isArray(market.imports))) return undefined;
    const { exports: _exports, imports: _imports, exchange: _exchange, tradeGoods, ...others } = market;
    const listed = { ...others, tradeGoods: orBlank(tradeGoods, ["symbol", ...GOODS.signature]) };
    return market === record ? listed : { ...record, data: listed };
  },
};
