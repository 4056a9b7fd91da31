// Elite Dangerous: the game's Market.json, EDDN's commodity schema 3, Spansh's dumps, and the tools' own lists.
import { isRecord } from "../../json-records.js";
import { textOf } from "../grid/cell.js";
import { bareHeader } from "../headers.js";
import { type Game, type GameTable, type JsonRecord, orBlank } from "./game.js";

const PRICES = { ask: "buyPrice", bid: "sellPrice" };
const STATION = { namesSystems: true, whole: "message", mend } as const;

export const ELITE: Game = {
  exports: [
    {
      name: "Elite Dangerous Market Connector (EDMC)",
      signature: ["System", "Station", "Commodity", "Sell", "Buy", "Demand", "Supply or Stock"],
      columns: { ask: "Buy", bid: "Sell" },
      whole: "file",
      emptySupplyIsNone: true,
    },
    {
      ...STATION,
      name: "Elite Dangerous (Market.json)",
      signature: ["StationName", "StarSystem", "Name_Localised", "BuyPrice", "SellPrice"],
      columns: { ...PRICES, good: "Name_Localised" },
    },
    {
      ...STATION,
      name: "Elite Dangerous Data Network (EDDN)",
      signature: ["message.stationName", "message.systemName", "buyPrice", "sellPrice"],
      columns: { ...PRICES, port: "message.stationName", system: "message.systemName", date: "message.timestamp" },
    },
    {
      ...STATION,
      name: "Spansh (Elite Dangerous)",
      signature: ["id64", "system", "station", "buyPrice", "sellPrice"],
      columns: { ...PRICES, good: "name", date: "updateTime" },
      caveat: "A station lies where its system does.",
    },
    {
      ...STATION,
      name: "Trade Dangerous",
      signature: ["System", "Station", "Item", "Paying", "Asking"],
      columns: { ask: "Asking", bid: "Paying" },
      whole: "file",
    },
    { name: "EDDB", signature: ["station_id", "commodity_id", "buy_price", "sell_price"], columns: PRICES, mend },
  ],

  asListed(record) {
    const { message, Items } = record;
    if ("id64" in record && "coords" in record) return systemAsListed(record);
    if (Array.isArray(Items) && "StationName" in record) {
      // The game leaves out a localised name that is the same as the plain one.
      const named = Items.map((item) => ({ ...item, Name_Localised: item?.Name_Localised ?? item?.Name }));
      return { ...record, Items: orBlank(named, ["Name_Localised", "BuyPrice", "SellPrice"]) };
    }
    if (!isRecord(message) || !Array.isArray(message.commodities)) return undefined;
    const commodities = orBlank(message.commodities, ["name", "buyPrice", "sellPrice"]);
    return { ...record, message: { ...message, commodities } };
  },
};

/** Spansh's stations lie in orbit and on bodies. Their latitudes are those of a planet, and no part of the map. */
function systemAsListed(system: JsonRecord): JsonRecord {
  const recordsIn = (list: unknown): JsonRecord[] => (Array.isArray(list) ? list.filter(isRecord) : []);
  const stations = [system, ...recordsIn(system.bodies)].flatMap((place) => recordsIn(place.stations));
  const markets = stations.filter(({ market }) => isRecord(market));
  const listed = (markets.length > 0 ? markets : [{}]).map((station: JsonRecord) => {
    const { name = null, id, type, distanceToArrival, landingPads, market = {} } = station;
    const { updateTime, commodities, prohibitedCommodities: banned } = market as JsonRecord;
    const legal = recordsIn(commodities).filter((good) => !(Array.isArray(banned) && banned.includes(good.name)));
    const goods = orBlank(legal, ["name", "buyPrice", "sellPrice"]);
    return { station: name, marketId: id, type, distanceToArrival, landingPads, updateTime, goods };
  });
  return { id64: system.id64, system: system.name, ...(system.coords as object), stations: listed };
}

function mend(table: GameTable): void {
  blankPlaceholders(table);
  nameGoodsAlike(table);
  const doubts = [
    ["$schemaRef", /\/test$/, "some messages were sent as tests, and their prices may be made up"],
    ["header.gameversion", /^3\.|legacy/i, "some messages are of the Legacy galaxy, whose prices are its own"],
  ] as const;
  for (const [header, pattern, doubt] of doubts) {
    const cells = table.columnCalled(header)?.distinct(table.rows) ?? [];
    if (cells.some((cell) => pattern.test(textOf(cell)))) table.warn(`${doubt}. They are used like the others.`);
  }
}

/** Where the game shows no demand, it exports 1 in bracket 0. A list without brackets has that beside a stock. */
function blankPlaceholders(table: GameTable): void {
  const [demand, supply, brackets] = [
    table.column("demand"),
    table.column("supply"),
    table.columnCalled("demandBracket"),
  ];
  for (const row of table.rows) {
    if (demand.at(row) !== 1) continue;
    const bracket = brackets?.at(row);
    if (bracket === undefined ? Number(supply.at(row)) > 0 : bracket === 0) demand.clear(row);
  }
}

/** EDDN gives a good's symbol, and the others its name. Market.json and Spansh give both, and so tie them together. */
function nameGoodsAlike(table: GameTable): void {
  const goods = table.column("good");
  const symbols = ["symbol", "Name"].flatMap((header) => table.columnCalled(header) ?? []);
  const symbolOf = (text: string): string => bareHeader(text.replace(/^\$|_name;$/gi, ""));
  const names = new Map<string, string>();
  const learn = (spelling: string, name: string): void => {
    if (name !== "" && !names.has(symbolOf(spelling))) names.set(symbolOf(spelling), name);
  };
  for (const column of [...symbols, goods])
    for (const row of column.firstRows(table.rows)) learn(textOf(column.at(row)), textOf(goods.at(row)));
  const nameAt = goods.memoized((cell) => (typeof cell === "string" ? names.get(symbolOf(cell)) : undefined));
  for (const row of table.rows) if (nameAt(row) !== goods.at(row)) goods.set(row, nameAt(row));
}
