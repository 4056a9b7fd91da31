import { describe, expect, test } from "vitest";
import { read } from "../support/tables.js";

const json = JSON.stringify;

describe("Elite Dangerous", () => {
  const good = (name, buyPrice, sellPrice, more) => ({ name, buyPrice, sellPrice, stock: 50, demand: 50, ...more });
  const message = (marketId, systemName, stationName, day, commodities) =>
    json({
      $schemaRef: "commodity/3",
      header: { gatewayTimestamp: "2030-01-01T00:00:00Z" },
      message: { systemName, stationName, marketId, timestamp: `2024-01-0${day}T00:00:00Z`, commodities },
    });
  const goodsAt = ({ markets }) => Object.entries(markets).map(([port, market]) => `${port}: ${Object.keys(market)}`);

  test("each message is a whole market, an empty one too, and a carrier is where it was last", async () => {
    const messages = [
      message(1, "Lave", "Barge", 3, [good("rum", 0, 9)]),
      message(1, "Sol", "Barge", 1, [good("tea", 5, 4)]),
      message(2, "Sol", "Dock", 1, [good("tea", 5, 4)]),
      message(2, "Sol", "Dock", 2, []),
    ];
    const folder = Object.fromEntries(messages.map((text, index) => [`${index}.json`, text]));
    for (const files of [folder, { "log.jsonl": messages.join("\n") }])
      expect(goodsAt(await read(files))).toEqual(["Lave/Barge: rum", "Sol/Dock: "]);
  });

  test("a demand of 1 is a blank in bracket 0 alone", async () => {
    const goods = [0, 2].map((demandBracket) => good(`g${demandBracket}`, 5, 4, { demand: 1, demandBracket }));
    const { markets } = await read({ "a.json": message(1, "Sol", "Dock", 1, goods) });
    expect(Object.values(markets["Sol/Dock"]).map(({ demand }) => demand)).toEqual([undefined, 1]);
  });

  const station = (name, id, commodities) => ({
    name,
    id,
    latitude: id,
    longitude: id,
    shipyard: { ships: [{ name: "Hauler", shipId: 1 }] },
    market: { updateTime: "2024-01-01 10:00:00+00", commodities },
  });
  const fruit = { name: "Fruit and Veg", symbol: "FruitVeg", buyPrice: 5, sellPrice: 4, supply: 70, demand: 1 };
  const dump = [
    { id64: 1, name: "Void", coords: { x: 5, y: 0, z: 0 }, bodies: [{ name: "Void A", gravity: 2 }] },
    {
      id64: 2,
      name: "Sol",
      coords: { x: 0, y: 1, z: 2 },
      stations: [station("Ring", 1, [fruit]), { name: "Shut", id: 3 }],
      bodies: [{ name: "Mars", stations: [station("Camp", 2, [fruit])] }],
    },
  ];

  test("Spansh's stations lie at their system, in orbit or on a body, and other systems can be passed", async () => {
    const { ports, waypoints } = (await read({ "galaxy.json": json(dump) })).instance;
    const market = { "Fruit and Veg": { ask: 5, bid: 4, supply: 70 } };
    expect(ports).toEqual(
      ["Ring", "Camp"].map((name) => ({ name: `Sol/${name}`, system: "Sol", x: 0, y: 1, z: 2, market })),
    );
    expect(waypoints).toEqual([{ name: "Void", x: 5, y: 0, z: 0 }]);
  });

  test("a message brings a dump up to date, though it knows goods by their symbols", async () => {
    const files = { "galaxy.json": json(dump), "new.json": message(2, "Sol", "Camp", 5, [good("fruitveg", 0, 9)]) };
    expect((await read(files)).instance.ports[1]).toMatchObject({ x: 0, market: { "Fruit and Veg": { bid: 9 } } });
  });

  test.each([
    ["now", 2],
    ["", 2],
    ["2024-01-01T10:00:01", 2],
    ["2024-01-01 09:59:59", 1],
    ["23:00:00", 1],
  ])("against a price of 10:00, one of the time '%s' in a .prices file gives %i", async (time, bid) => {
    const files = { "a.prices": "@ S/A\nTea 1 0 ? - 2024-01-01 10:00:00", "b.prices": `@ S/A\nTea 2 0 ? - ${time}` };
    expect((await read(files)).markets["S/A"].Tea.bid).toBe(bid);
  });
});

test("nested records are told apart by their lists, and latitudes in several systems are no map", async () => {
  const system = (name, x, price) => ({
    name,
    position: { x, y: 0 },
    factions: [{ name: "Guild", influence: 0.5 }],
    stations: [{ name: `${name} Dock`, lat: 1, lon: 2, items: [{ name: "tea", price }] }],
  });
  expect((await read({ "a.json": json([system("S", 0, 1), system("T", 3, 2)]) })).instance.ports[1]).toEqual({
    name: "T Dock",
    system: "T",
    x: 3,
    y: 0,
    market: { tea: { ask: 2, bid: 2 } },
  });
});

test("EVE's orders keep, however long ago they were placed, unless they have a minimum", async () => {
  const order = (order_id, price, min_volume, issued) => {
    return { order_id, price, min_volume, issued, is_buy_order: true, location_id: 6, type_id: 34, volume_remain: 99 };
  };
  const orders = [
    order(1, 5, 1, "2024-01-01T00:00:00Z"),
    order(2, 9, 50, "2024-03-01T00:00:00Z"),
    order(3, 4, 1, "2024-03-01T00:00:00Z"),
  ];
  const { markets, said } = await read({ "orders.json": json(orders) }, { maxAge: 7 });
  expect([markets[6][34].bids.map(({ price }) => price), said]).toEqual([
    [5, 4],
    expect.stringContaining("minimum volume"),
  ]);
});

test("SpaceTraders' markets may have transactions, or no prices", async () => {
  const market = (symbol, more) => ({
    symbol,
    exports: [{ symbol: "ICE", name: "Ice" }],
    imports: [],
    exchange: [],
    ...more,
  });
  const seen = market("A1", {
    transactions: [{ waypointSymbol: "A1", tradeSymbol: "ICE", pricePerUnit: 1, units: 2 }],
    tradeGoods: [{ symbol: "ICE", supply: "HIGH", purchasePrice: 5, sellPrice: 4, tradeVolume: 10 }],
  });
  const far = market("B2");
  for (const files of [
    { "a.json": json({ data: seen }), "b.json": json({ data: far }) },
    { "all.json": json([seen, far]) },
  ])
    expect((await read(files)).markets).toEqual({ A1: { ICE: { ask: 5, bid: 4 } }, B2: {} });
});
