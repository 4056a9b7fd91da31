import { describe, expect, test } from "vitest";
import { inspectInput } from "../../src/formats/inspect.js";
import { oldPriceWarnings } from "../../src/formats/old-prices.js";
import { draftOf } from "../../src/formats/read.js";
import { withRole } from "../../src/formats/table-options.js";
import { Reading } from "../../src/formats/tables/reading.js";
import { filesOf, read } from "../support/tables.js";

const both = (price) => ({ ask: price, bid: price });

describe("units", () => {
  const table =
    "port,good,unit,price,supply,kind\nA,rice,KG,2,500,retail\nB,rice,50 kg bag,150,4,bulk\nC,rice,MT,2500,,bulk\n" +
    "A,tea,lb,9,,bulk\nA,kale,Bunch,1,,retail\nB,kale,KG,3,,retail";

  test("a good is traded in the smallest of its masses, and weighs that", async () => {
    const { markets, instance } = await read(table);
    expect([markets.A.rice, markets.B.rice, markets.C.rice]).toEqual([
      { ...both(2), supply: 500 },
      { ...both(3), supply: 200 },
      both(2.5),
    ]);
    expect(instance.goods).toEqual([
      { name: "rice", weight: 1 },
      { name: "tea", weight: 0.45359237 },
      { name: "kale [Bunch]" },
      { name: "kale [KG]", weight: 1 },
    ]);
  });

  test("the smallest is among the rows kept", async () => {
    const { markets, instance } = await read(table, { where: ["kind=bulk"] });
    expect([markets.B.rice.ask, markets.C.rice.ask, instance.goods[0].weight]).toEqual([150, 125, 50]);
  });

  test("given weights stand, and one unit of mass sets none", async () => {
    const weighed = await read("port,good,unit,price,weight\nA,rice,KG,2,0.5\nB,rice,10 KG,30,5");
    expect(weighed.instance.goods).toEqual([{ name: "rice", weight: 0.5 }]);
    expect((await read("port,good,unit,price\nA,rice,90 KG,2")).instance.goods).toEqual([{ name: "rice" }]);
  });

  test.each(["pack size,unit\nA,rice,2,1,kg\nB,rice,270,90,kg", "sold in\nA,rice,2,kg\nB,rice,270,90 kg"])(
    "a pack's size and a column of masses count: %#",
    async (rest) => expect((await read(`port,good,price,${rest}`)).markets.B.rice).toEqual(both(3)),
  );

  test("headers tell them too", async () => {
    const { markets } = await read({ A: "good,price (per kg)\nrice,2", B: "good,price (USD/t)\nrice,3000" });
    expect(markets.B.rice).toEqual(both(3));
    await expect(read("port,good,ask (kg),bid (lb)\nA,rice,2,1")).rejects.toThrow("Give both for one unit");
  });
});

describe("currencies", () => {
  const column =
    "port,good,price,currency,date\nA,tea,1,USD,2024-01-01\nA,tea,130,KES,2024-02-01\nB,tea,2,USD,2024-02-01";

  test.each([
    [column, /in USD, and other prices are in KES.*--where currency=USD/s],
    ["port,good,ask_usd,bid (CHF)\nA,tea,2,1", /in CHF, and other prices are in USD/],
    ["good,A (EUR),B (£)\ntea,1,2", /in £, and other prices are in EUR/],
    [
      { A: "good,price (SEK)\ntea,1", B: "good,price (NOK)\ntea,2" },
      /B.csv: row 2.*in NOK, and other prices are in SEK/,
    ],
    [{ market: "port,good,price\nA,tea,€1", ports: "port,fee\nA,$5" }, /in \$, and other prices are in €/],
  ])("a mix is refused by name: %#", (tables, message) => expect(read(tables)).rejects.toThrow(message));

  test("only the prices in use count, and a sign is its code", async () => {
    expect((await read(column, { where: ["currency=USD"] })).markets.A.tea).toEqual(both(1));
    expect((await read(column.replace("2,USD", "260,KES"))).markets.B.tea).toEqual(both(260));
    expect((await read("port,good,ask (EUR),bid\nA,tea,2,1 €")).markets.A.tea).toEqual({ ask: 2, bid: 1 });
  });
});

describe("orders", () => {
  test.each([
    ["side", "ask", "bid"],
    ["is_buy_order", "false", "true"],
    ["bid", "0", "1"],
    ["IsSell", "TRUE", "FALSE"],
    ["auction", "offer", "request"],
  ])("%s tells their side, and a later date replaces none", async (header, ask, bid) => {
    const table = `port,good,${header},price,volume,date\nA,ore,${ask},5,10,2024-01-01\nA,ore,${ask},6,2,2024-01-02\nA,ore,${bid},4,3,2024-01-03`;
    expect((await read(table)).markets.A.ore).toEqual({
      asks: [
        { price: 5, units: 10 },
        { price: 6, units: 2 },
      ],
      bids: [{ price: 4, units: 3 }],
    });
  });

  test("one that is listed twice counts once", async () => {
    const table =
      "port,good,side,price,units,order id,date\nA,ore,ask,5,7,1,2024-01-02\nA,ore,ask,5,9,1,2024-01-01\nA,ore,ask,5,9,2,2024-01-01";
    expect((await read(table)).markets.A.ore.asks.map(({ units }) => units)).toEqual([7, 9]);
  });

  test("supply and demand give the units of their side's orders", async () => {
    const { markets } = await read("port,good,side,price,supply,demand\nA,ore,ask,5,7,\nA,ore,bid,4,,3");
    expect(markets.A.ore).toEqual({ asks: [{ price: 5, units: 7 }], bids: [{ price: 4, units: 3 }] });
  });

  test.each([
    ["A,ore,ask,5,7,,4,", /row 2, column "bid".*only a price and units/],
    ["A,ore,ask,5,7,,,5%", /row 2, column "impact".*only a price and units/],
    ["A,ore,,5,7,6,,", /row 2, column "price".*1 more such cell.*needs a side/],
    ["A,ore,ask,,7,,,", /row 2, column "units".*needs a price/],
    ["A,ore,ask,5,2.5,,,", /row 2, column "units".*rounded down/],
  ])("a cell that cannot be used earns a warning: %s", async (row, message) => {
    const { warnings } = await read(`port,good,side,price,units,ask,bid,impact\n${row}\nB,ore,bid,9,1,,,`);
    expect(warnings).toContainEqual(expect.stringMatching(message));
  });

  test.each([
    ["port,good,side,price\nA,ore,ask,5\nA,ore,swap,5", 'row 3, column "side": expected ask, sell, bid or buy'],
    ["port,good,side,price,units\nA,ore,ask,5,-2", 'row 2, column "units": is -2'],
    ["port,good,side,price,ask,bid\nA,ore,ask,5,,\nA,ore,,,6,", "another row gives this good's ask"],
    ["port,good,price,impact\nA,ore,5,1", 'column "impact": is 1. Give a share below 1'],
    ["port,good,price,lot\nA,ore,5,2.5", 'column "lot": is 2.5'],
    ["port,good,price,sales tax\nA,ore,5,8", /row 2: "A", salesTax.*If you mean 8%, write 0.08/],
  ])("bad input is placed: %#", (table, message) => expect(read(table)).rejects.toThrow(message));
});

test("a volume that varies for one good is turnover", async () => {
  const table = "port,good,price,volume\nA,tea,1,0.5\nB,tea,2,0.5";
  expect((await read(table)).instance.goods).toEqual([{ name: "tea", volume: 0.5 }]);
  const { instance, said } = await read(`${table}\nC,tea,3,900`);
  expect([instance.goods, said]).toEqual([[{ name: "tea" }], expect.stringContaining("turnover")]);
});

describe("--where", () => {
  const market =
    "port,good,grade,price,date\nA,tea,fine,9,2024-01-05\nA,tea,dust,2,2024-01-05\nB,tea,fine,12,2024-03-01\nC,salt,,1.5,2024-03-02";
  const pricesWhere = async (...where) =>
    Object.values((await read(market, { where })).markets).flatMap((quotes) =>
      Object.values(quotes).map(({ ask }) => ask),
    );

  test.each([
    [["Grade=FINE"], [9, 12]],
    [["grade!=fine"], [2, 1.5]],
    [["price<9"], [2, 1.5]],
    [["price>=9", "port!=B"], [9]],
    [
      ["port=B", "port=C"],
      [12, 1.5],
    ],
    [["date>2024-02-01"], [12, 1.5]],
  ])("%j", async (where, prices) => expect(await pricesWhere(...where)).toEqual(prices));

  test.each([
    ["grde=fine", 'Did you mean "grade"?'],
    ["grade=fin", 'There are "fine", "dust"'],
    ["grade>1", "holds no numbers"],
    ["price>99", "no row of market.csv meets"],
    ["grade", "Write COLUMN=VALUE"],
  ])("%s is refused", (condition, message) => expect(pricesWhere(condition)).rejects.toThrow(message));

  test("picks ports by their own table, and the others can still be passed", async () => {
    const tables = {
      market: "port,good,price\nA,tea,1\nB,tea,2\nC,tea,3",
      ports: "port,pad,x,y\nA,L,0,0\nB,M,1,0\nC,L,2,0",
    };
    const { markets, instance } = await read(tables, { where: ["pad=L"] });
    expect([Object.keys(markets), instance.waypoints]).toEqual([["A", "C"], [{ name: "B", x: 1, y: 0 }]]);
  });
});

describe("zero and empty", () => {
  test("0 is free only under our own header, unless the user says", async () => {
    const quoteUnder = async (headers, options) =>
      (await read(`port,good,${headers}\nA,tea,0,0\nA,salt,3,2`, options)).markets.A.tea;
    expect(await quoteUnder("ask,bid")).toEqual(both(0));
    expect(await quoteUnder("ask,bid", { zeroPrice: "none" })).toEqual({});
    expect(await quoteUnder("buy,sell")).toEqual({});
    expect(await quoteUnder("buy,sell", { zeroPrice: "free" })).toEqual(both(0));
    expect((await read("port,good,ask,bid\nA,tea,0,")).said).toContain('"tea" is free at "A"');
  });

  test.each([
    [
      "EDMC",
      "System;Station;Commodity;Sell;Buy;Demand;;Supply;\nS;A;tea;7;5;3;Low;;",
      { ask: 5, bid: 7, supply: 0, demand: 3 },
    ],
    ["EDDB", "station_id,commodity_id,buy_price,sell_price\nA,tea,0,7", { bid: 7 }],
    [
      "UEX",
      "commodity_name,terminal_name,city_name,price_buy,price_sell,scu_buy\ntea,A,B,5,0,9",
      { ask: 5, supply: 9 },
    ],
    ["EVE", "price,volRemaining,typeID,bid,stationID\n5,2.0,tea,True,A", { bids: [{ price: 5, units: 2 }] }],
    ["Prosperous", "Ticker,A-AskAmt,A-AskPrice,A-BidPrice,B-AskPrice\ntea,2,5,,6", { ask: 5, supply: 2 }],
    [
      "SpaceTraders",
      "waypointSymbol,symbol,supply,purchasePrice,sellPrice,tradeVolume\nA,tea,SCARCE,5,4,10",
      { ask: 5, bid: 4 },
    ],
    [
      "Dual Universe",
      "marketId,orderId,itemName,buyQuantity,unitPrice\nA,1,tea,-2,5",
      { asks: [{ price: 5, units: 2 }] },
    ],
  ])("an export of %s is known by its headers", async (name, table, quote) => {
    const { markets, said } = await read(table);
    expect([markets.A.tea, said]).toEqual([quote, expect.stringMatching(`recognised as an export of .*${name}`)]);
  });
});

describe("age", () => {
  const table = "port,good,price,date\nA,tea,1,2019-05-01\nA,salt,1,2024-03-01\nB,tea,5,2024-03-31";
  const warningsOn = async (text, stops) =>
    oldPriceWarnings((await draftOf("a", filesOf(text), new Reading({}, () => {}))).oldPrices, stops);

  test("a plan is warned of the old prices that it relies on, and of no others", async () => {
    expect(await warningsOn(table, [{ port: "A", buy: { tea: 1 } }])).toEqual([
      expect.stringContaining('"tea" at "A" (2019-05-01)'),
    ]);
    expect(
      await warningsOn(table, [
        { port: "A", buy: { salt: 1 } },
        { port: "B", sell: { tea: 1 } },
      ]),
    ).toEqual([]);
  });

  test("an old order counts once a trade reaches it", async () => {
    const book = "port,good,side,price,units,date\nA,tea,ask,6,5,2019-05-01\nA,tea,ask,5,5,2024-05-01";
    const counts = await Promise.all(
      [5, 6].map(async (tea) => (await warningsOn(book, [{ port: "A", buy: { tea } }])).length),
    );
    expect(counts).toEqual([0, 1]);
  });

  test("--max-age counts from the newest, and keeps the ports", async () => {
    expect((await read(table, { maxAge: 30 })).markets).toEqual({ A: { salt: both(1) }, B: { tea: both(5) } });
    expect((await read(table, { maxAge: 29 })).markets.A).toEqual({});
    await expect(read("port,good,price\nA,tea,1", { maxAge: 1 })).rejects.toThrow("has no dates");
    await expect(read("port,good,price,date\nA,tea,1,1/2/2024\nB,tea,1,1/3/2024", { maxAge: 5 })).rejects.toThrow(
      "day or the month",
    );
  });

  test("a date may be a year and a month, or stand under a longer header", async () => {
    expect((await read("port,good,price,year,month\nA,tea,1,2024,2\nA,tea,2,2023,11")).markets.A.tea).toEqual(both(1));
    const loose =
      "port,good,price_per_kg,date_reported,expiry_date\nA,tea,1,2024-02-01,2024-03-01\nA,tea,2,2024-01-01,2025-01-01";
    expect((await read(loose)).markets.A.tea).toEqual(both(1));
  });
});

describe("an inspection", () => {
  const files = filesOf("Town,Item,Buy,Sell,Stock,Note\nA,tea,5,4,7,x\nB,tea,9,8,1,y\nB,salt,0,2,,y\nC,tea,4,3,0,y");

  test("needs no settings, and tells what was taken and what was not", async () => {
    const { tables, ...rest } = await inspectInput("a", files);
    expect(tables[0].columns.map(({ role }) => role)).toEqual(["port", "good", "ask", "bid", "supply", undefined]);
    expect(rest).toMatchObject({
      counts: { ports: 3, goods: 2, quotes: 4 },
      leftOut: [{ what: "1 price of 0 in market.csv" }],
      hauls: [{ good: "tea", from: "A", to: "B", ask: 5, bid: 8, units: 7 }],
      missing: ["capital", "capacity"],
    });
  });

  test("follows a column's menu", async () => {
    const { tables } = await inspectInput("a", files, withRole(withRole({}, "Stock", "demand"), "Note", undefined));
    expect(tables[0].columns[4]).toMatchObject({ header: "Stock", role: "demand", samples: ["7", "1", "", "0"] });
  });

  test("reports a refusal with what it had understood, and all that is missing", async () => {
    const open = filesOf('province,good,source,price\nA,tea,shop,"1,500"\nA,tea,survey,2\nB,tea,shop,3');
    const { tables, refusal, missing } = await inspectInput("a", open, { overrides: { capital: 1 } });
    expect([tables.length, refusal.remedies[0], missing]).toEqual([
      1,
      { columns: { port: "province" }, decimal: "point", where: ["source=shop"] },
      ["capacity"],
    ]);
  });
});

describe("advice", () => {
  test("to ignore a column is given only for one that can be spared", async () => {
    const remediesFor = async (row) =>
      (await inspectInput("a", filesOf(`port,good,ask,bid,stock\n${row}`))).refusal.remedies;
    expect(await remediesFor("A,tea,10/t,8,5")).toEqual([]);
    expect(await remediesFor("A,tea,10,8,plenty")).toEqual([{ ignoreColumns: ["stock"] }]);
  });

  test("that leads to a dead end is not given", () =>
    expect(read("province,good,ask,bid\nA,tea,10/t,8\nB,tea,9,7")).rejects.toMatchObject({ remedies: [] }));

  test.each([
    [{ ignoreColumns: ["ask"] }, 'the ask is needed, but the column "Ask" is ignored'],
    [{ columns: { supply: "ask" } }, 'the ask is needed, but the column "Ask" is not read as that'],
  ])("does not deny a column that is there: %j", (options, message) =>
    expect(read("port,good,Ask,Bid\nA,tea,10,8", options)).rejects.toThrow(message),
  );
});

test.each(["port,good,price\nA,tea,4\nB,tea,0\nB,rum,0", "port,tea,rum\nA,4,3\nB,0,0"])(
  "a single price of 0 is counted once: %j",
  async (table) => expect((await read(table)).said).toContain("left out 2 prices of 0"),
);

test("a cell may repeat its header's unit, and no other", async () => {
  const header = "Town,Item,Buy price (gp),Sell price (gp),Stock [t]\n";
  expect((await read(`${header}A,tea,4 gp,3GP,5 t`)).markets.A.tea).toEqual({ ask: 4, bid: 3, supply: 5 });
  await expect(read(`${header}A,tea,4 sp,3,5`)).rejects.toThrow('found "4 sp"');
  await expect(read(`${header}A,tea,4,3,5 kt`)).rejects.toThrow('found "5 kt"');
});
