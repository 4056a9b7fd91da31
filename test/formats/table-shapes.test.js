import { describe, expect, test } from "vitest";
import { expectReadOrRefused, read, SAVINGS, workbook } from "../support/tables.js";

const rowsOf = (text) => text.split("\n").map((line) => line.split(","));
const both = (price) => ({ ask: price, bid: price });
const ONE_PRICE = { Århus: { tea: both(2.5), salt: both(40) }, Oslo: { tea: both(4), salt: both(31.25) } };
const TWO_PRICES = {
  Århus: { tea: { ask: 2.5, bid: 2 }, salt: { ask: 40, bid: 38 } },
  Oslo: { tea: { ask: 4.5, bid: 4 }, salt: { bid: 31.25 } },
};
const LONG = "port,good,ask,bid\nÅrhus,tea,2.5,2\nÅrhus,salt,40,38\nOslo,tea,4.5,4\nOslo,salt,,31.25";

/** Each shape's files, and the markets that they mean. */
const SHAPES = {
  "ports as rows": [{ market: "Town,tea,salt\nÅrhus,2.5,40\nOslo,4,31.25" }, ONE_PRICE],
  "goods as rows": [
    { market: "Item,Kind,Århus,Oslo,Average\ntea,drink,2.5,4,3.25\nsalt,spice,40,31.25,35.6" },
    ONE_PRICE,
  ],
  "an empty corner, told by a matrix": [
    { "sea-prices": ",Århus,Oslo\ntea,2.5,4\nsalt,40,31.25", "sea-distances": ",Århus,Oslo\nÅrhus,0,1.5\nOslo,1.5,0" },
    ONE_PRICE,
  ],
  "two header rows": [
    { market: ",tea,,salt,\nPort,Buy,Sell,Buy,Sell\nÅrhus,2.5,2,40,38\nOslo,4.5,4,,31.25" },
    TWO_PRICES,
  ],
  "two header rows, sides above": [
    { market: "Good,Ask,,Bid,\n,Århus,Oslo,Århus,Oslo\ntea,2.5,4.5,2,4\nsalt,40,,38,31.25" },
    TWO_PRICES,
  ],
  "PORT-Ask columns": [
    { market: "Ticker,Århus-Ask,Århus-Bid,Oslo-Ask,Oslo-Bid\ntea,2.5,2,4.5,4\nsalt,40,38,0,31.25" },
    TWO_PRICES,
  ],
  "Buy (PORT) columns": [
    { market: "Good,Buy (Århus),Sell (Århus),Buy (Oslo),Sell (Oslo)\ntea,2.5,2,4.5,4\nsalt,40,38,,31.25" },
    TWO_PRICES,
  ],
  "HXL tags": [{ market: LONG.replace("\n", "\n#loc+market+name,#item+name,#value+ask,#value+bid\n") }, TWO_PRICES],
  "HXL tags under unknown headers": [
    {
      market:
        "marché,denrée,prix\n#loc+market+name,#item+name,#value\nÅrhus,tea,2.5\nÅrhus,salt,40\nOslo,tea,4\nOslo,salt,31.25",
    },
    ONE_PRICE,
  ],
  "a file for each port": [
    {
      prices_Århus: "Item,Sell_Min,Buy_Max\ntea,2.5,2\nsalt,40,38",
      prices_Oslo: "Buy_Max,Item,Sell_Min\n4,tea,4.5\n31.25,salt,",
    },
    TWO_PRICES,
  ],
  "a row for each order": [
    { market: "port,good,type,price,qty\nÅrhus,tea,sell,2.5,7\nÅrhus,tea,sell,3,1\nOslo,tea,buy,4.5," },
    {
      Århus: {
        tea: {
          asks: [
            { price: 2.5, units: 7 },
            { price: 3, units: 1 },
          ],
        },
      },
      Oslo: { tea: { bids: [{ price: 4.5 }] } },
    },
  ],
};

describe.each(Object.entries(SHAPES))("%s", (_, [files, markets]) => {
  const saved = (save) => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)]));

  test.each(Object.entries(SAVINGS))("%s", async (_, save) =>
    expect((await read(saved(save))).markets).toEqual(markets),
  );

  test("as a workbook", async () => {
    const sheetOf = (text) => ({
      rows: rowsOf(text).map((cells) => cells.map((cell) => (/^\d/.test(cell) ? Number(cell) : cell))),
    });
    expect((await read(workbook(saved(sheetOf)))).markets).toEqual(markets);
  });
});

describe("a grid of prices", () => {
  test("whose corner says nothing needs --rows", async () => {
    const grid = "Name,Århus,Oslo\ntea,2.5,4\nsalt,40,31.25";
    await expect(read(grid)).rejects.toMatchObject({ remedies: [{ rows: "goods" }, { rows: "ports" }] });
    expect((await read(grid, { rows: "goods" })).markets).toEqual(ONE_PRICE);
  });

  test("keeps its ports in their order, whichever cells are empty", async () =>
    expect(Object.keys((await read("Good,Home,Riga,Oslo\ntea,,,1\nsalt,,2,3")).markets)).toEqual([
      "Home",
      "Riga",
      "Oslo",
    ]));

  test("has its faults placed in the cell that holds them", () =>
    expect(read("Town,tea,salt\nÅrhus,2.5,40\nOslo,4,-3")).rejects.toThrow('row 3, column "salt": is -3'));

  test("keeps positions, a port without prices, and a port called Harbour", async () => {
    const { instance } = await read("Town,x,y,tea,salt\nHome,0,0,,\nOslo,3,4,4,5\nTotal,,,4,5");
    expect(instance.ports.map(({ name, x }) => [name, x])).toEqual([
      ["Home", 0],
      ["Oslo", 3],
    ]);
    expect(Object.keys((await read("Good,Harbour,Hill\ntea,1,2\nsalt,3,4")).markets)).toEqual(["Harbour", "Hill"]);
  });

  test.each([
    "port,Tuote,Osto,Myynti\nA,tea,5,4\nA,salt,7,6\nB,tea,6,5\nB,salt,8,7",
    "market_id,market,fish,distance_km,stock_price_idx,wholesale\nMKT-1,A,cod,8,700,3\nMKT-2,B,cod,9,750,4",
    "Item,2023,2024\ntea,1,2\nsalt,3,4",
    "Item,Min Price,Max Price\ntea,1,2\nsalt,3,4",
  ])("is not what this is taken for: %#", (text) => expect(read(text)).rejects.toThrow("no column is called"));
});

describe("several files", () => {
  test("take their ports and dates from their names", async () => {
    const files = {
      "hub_a_2024-02-01": "good,price\ntea,2",
      "hub_a_2024-01-01": "good,price\ntea,1",
      "hub_b_2024-01-01": "good,price\ntea,5",
    };
    const { markets } = await read({ ...files, legs: "from,to,time\na,b,1" });
    expect(markets).toEqual({ a: { tea: both(2) }, b: { tea: both(5) } });
  });

  test("are joined by id, and lists lose their totals and nameless rows", async () => {
    const { markets } = await read({
      listings: "station_id,commodity_id,price\n1,5,10\n2,5,20\n2,6,1",
      stations: "id,name,fee\n1,A,3\n2,B,4\n,Total,7",
      commodities: "id,name\n5,tea\n6,",
    });
    expect(markets).toEqual({ A: { tea: both(10) }, B: { tea: both(20) } });
  });
});

describe("maps", () => {
  const market = "port,good,price\nA,tea,1\nB,tea,2\nC,tea,3";
  const travelOf = async (tables, options) => (await read({ market, ...tables }, options)).instance.travel;
  const SYMMETRIC = [
    [0, 4, 6],
    [4, 0, 8],
    [6, 8, 0],
  ];

  test.each([
    ",A,B,C\nA,0,4,6\nB,4,0,8\nC,6,8,0",
    "From/To,A,B,C\nA,-,4,6\nB,,-,8\nC,,,-",
    "km,A,B\nB,4\nC,6,8",
    ",A,B,C\nA,0,0,0\nB,4,0,0\nC,6,8,0",
  ])("a square or triangular matrix: %#", async (legs) =>
    expect(await travelOf({ legs })).toEqual({ time: SYMMETRIC }),
  );

  test("a matrix runs from its rows to its columns, and a gap is no leg", async () =>
    expect((await travelOf({ legs: ",A,B,C\nA,,1,2\nB,3,,\nC,5,6," })).time).toEqual([
      [0, 1, 2],
      [3, 0, null],
      [5, 6, 0],
    ]));

  test("distances take the rates, and --two-way adds only what is not listed", async () => {
    const legs = "from,to,distance\nA,B,4\nB,A,2\nA,C,6\nB,C,80";
    const overrides = { capital: 1, capacity: 1, speed: 2, maxLeg: 10 };
    expect(
      await travelOf({ legs, voyage: "setting,value\ncost per distance,10" }, { twoWay: true, overrides }),
    ).toEqual({
      time: [
        [0, 2, 3],
        [1, 0, null],
        [3, null, 0],
      ],
      cost: [
        [0, 40, 60],
        [20, 0, null],
        [60, null, 0],
      ],
    });
  });

  test("lanes run both ways unless they say otherwise, and pass waypoints", async () => {
    const lanes = "from,to,time,one way\na,Fork,1:30,\nFork,B,2,yes\nB,C,1,no";
    const { instance, said } = await read({ market, lanes });
    expect(instance.travel.lanes).toEqual([
      { from: "A", to: "Fork", time: 1.5 },
      { from: "Fork", to: "B", time: 2, oneWay: true },
      { from: "B", to: "C", time: 1, oneWay: false },
    ]);
    expect([instance.waypoints, said]).toEqual([[{ name: "Fork" }], expect.stringContaining('waypoints: "Fork"')]);
    await expect(read({ market, lanes, waypoints: "waypoint\nFord" })).rejects.toThrow('Did you mean "Ford"?');
  });

  test("without one every leg takes 1, however many ports there are", async () => {
    const { instance, said } = await read(market);
    expect([instance.travel.time[2], said]).toEqual([[1, 1, 0], expect.stringContaining("every leg takes 1")]);
    const many = await read(
      `port,good,price\n${Array.from({ length: 1001 }, (_, port) => `${port},tea,1`).join("\n")}`,
    );
    expect(new Set(many.instance.travel.lanes.map(({ to, time }) => `${to} ${time}`))).toEqual(
      new Set(["(no map) 0.5"]),
    );
  });

  test("a port that alone has no position is left out", async () => {
    const { markets, said } = await read({ market, ports: "port,x,y\nA,0,0\nB,1,1\nC,," });
    expect([Object.keys(markets), said]).toEqual([["A", "B"], 'left out the port "C": it has no position.']);
  });

  test("stations of one name in two systems stay apart", async () => {
    const market =
      "system,station,good,price,date\nSol,Home,tea,1,2024-01-01\nNear,Dock,tea,2,2024-01-01\nFar,Dock,tea,9,2024-01-02";
    const names = ["Home", "Near/Dock", "Far/Dock"];
    expect(Object.keys((await read(market)).markets)).toEqual(names);
    const ports = "system,station,x,y\nSol,Home,0,0\nNear,Dock,1,0\nFar,Dock,50,0";
    expect(Object.keys((await read({ market, ports })).markets)).toEqual(names);
    await expect(read({ market, ports: "station,x,y\nHome,0,0\nDock,1,0" })).rejects.toThrow(
      'unknown port "Near/Dock"',
    );
  });
});

const RECORDS = rowsOf(LONG)
  .slice(1)
  .map(([port, good, ask, bid]) => ({ port, good, ask: ask ? Number(ask) : null, bid: Number(bid) }));
const PRICES_FILE = `# notes
@ SOL/Home  # the start
   + Foods
      Fruit and Veg     90    100     ?   500M  2024-01-01 10:00:00
      Grain 2           10      0   30H      -
      Tea                7      8     -      -  now
`;
const MARKET_JSON = JSON.stringify({
  event: "Market",
  StationName: "Dock",
  StarSystem: "Lave",
  Items: [{ Name: "$tea_name;", Name_Localised: "Tea", BuyPrice: 0, SellPrice: 12, Stock: 0, Demand: 5 }],
});

describe("other formats", () => {
  test.each([
    JSON.stringify(RECORDS),
    JSON.stringify({ status: "ok", data: RECORDS }),
    RECORDS.map((record) => JSON.stringify(record)).join("\r\n"),
    JSON.stringify(
      ["Århus", "Oslo"].map((town) => ({
        town,
        goods: RECORDS.filter(({ port }) => port === town).map(({ good, ask, bid }) => ({
          name: good,
          ask: { price: ask },
          bid,
        })),
      })),
    ),
  ])("JSON records: %#", async (text) => expect((await read({ "a.json": text })).markets).toEqual(TWO_PRICES));

  test("a fault in JSON is placed by its record", () =>
    expect(read({ "a.json": JSON.stringify([RECORDS[0], { ...RECORDS[1], bid: -1 }]) })).rejects.toThrow(
      'a.json: record 2, column "bid"',
    ));

  test("a folder of .prices and Market.json, with a plan beside them", async () => {
    const plan = JSON.stringify({ stops: [{ port: "Home", good: "Tea", price: 1 }] });
    expect((await read({ "a.prices": PRICES_FILE, "Market.json": MARKET_JSON, "plan.json": plan })).markets).toEqual({
      "SOL/Home": {
        "Fruit and Veg": { ask: 100, bid: 90, supply: 500 },
        "Grain 2": { bid: 10, supply: 0, demand: 30 },
        Tea: { ask: 8, bid: 7, supply: 0, demand: 0 },
      },
      "Lave/Dock": { Tea: { bid: 12, supply: 0, demand: 5 } },
    });
  });

  test("a legacy code page, once it is named", async () => {
    const bytes = Buffer.from("port,good,price\n\xd0\xe8\xe3\xe0,tea,1", "latin1");
    expect(Object.keys((await read(bytes, { encoding: "cp1251" })).markets)).toEqual(["Рига"]);
    await expect(read(bytes, { encoding: "ebcdic" })).rejects.toThrow('--encoding: unknown encoding "ebcdic"');
  });

  test.each([
    ["UTF-8", (text) => text],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ])("a file in %s that is read in many pieces loses nothing at their seams", async (_, encode) => {
    const nameOf = (port) => (port % 997 === 0 ? `東京, "${port}"\nkō` : `東京${port}`);
    const lines = Array.from({ length: 12_000 }, (_, row) => {
      const name = nameOf(row >> 2);
      return `${name.includes(",") ? `"${name.replaceAll('"', '""')}"` : name},g${row % 4},${row + 0.5},${row >> 2},0`;
    });
    const { ports } = (await read(encode(["port,good,price,x,y", ...lines].join("\r\n")))).instance;
    expect(ports.map(({ name, market }) => `${name} ${Object.values(market).map(({ ask }) => ask)}`)).toEqual(
      Array.from({ length: 3000 }, (_, port) => `${nameOf(port)} ${[0.5, 1.5, 2.5, 3.5].map((ask) => 4 * port + ask)}`),
    );
  });

  test("too many rows are refused by a count of the lines", () =>
    expect(
      read(Buffer.concat([Buffer.from("port,good,price\n"), Buffer.alloc(6 * 5_000_100, "a,b,1\n")])),
    ).rejects.toThrow("the limit is 5,000,000 market rows"));
});

describe("a workbook as it is", () => {
  const header = ["port", "good", "ask", "bid"];
  const rows = [
    header,
    ["Århus", "tea", 2.5, 2],
    ["", "salt", 40, 38],
    ["Oslo", "tea", 4.5, 4],
    ["", "salt", "", 31.25],
  ];
  const market = { rows, merged: ["A2:A3", "A4:A5"] };

  test.each(["", "x"])("has merged cells, a chart, hidden rows, and tags with the prefix '%s'", async (prefix) => {
    const { markets, said } = await read(workbook({ chart: {}, market: { ...market, hidden: [3] } }, prefix));
    expect([markets, said]).toEqual([TWO_PRICES, expect.stringContaining("hidden rows are used like the others: 3")]);
  });

  test("has durations, dates and percentages", async () => {
    const { instance } = await read(
      workbook({
        market: {
          rows: [
            ["port", "good", "price", "date"],
            ["A", "tea", 1, [45_300, "d-mmm-yy"]],
            ["A", "tea", 2, "2024-01-08"],
          ],
        },
        ports: {
          rows: [
            ["port", "stay", "sales tax (%)"],
            ["A", [0.25, "h:mm AM/PM"], [0.05, "0%"]],
            ["B", 2, 7],
          ],
        },
        legs: {
          rows: [
            ["from", "to", "time"],
            ["A", "B", [1.0625, "[h]:mm"]],
            ["B", "A", [3, '0.0 "days"']],
          ],
        },
      }),
    );
    expect(instance.travel.time).toEqual([
      [0, 25.5],
      [3, 0],
    ]);
    expect(instance.ports).toMatchObject([{ stay: 6, salesTax: 0.05, market: { tea: both(1) } }, { salesTax: 0.07 }]);
  });

  test("is refused if its formats show two currencies", () =>
    expect(
      read(workbook({ market: { rows: [header, ["A", "tea", [1, '"$"0.00'], [2, "#,##0 [$€-407]"]]] } })),
    ).rejects.toThrow("is in €, and other prices are in $"));
});

test("damage to any shape or format ends in an instance or in our own error", async () => {
  const samples = [
    ...Object.values(SHAPES).map(([files]) => files),
    { "a.prices": PRICES_FILE, "Market.json": MARKET_JSON },
    { "a.json": JSON.stringify({ data: RECORDS }) },
    {
      market:
        "system,port,good,unit,currency,price,date,kind\nS,A,tea,90 KG,USD,5,1/2/2024,x\nT,A,tea,KG,USD,1,13/2/2024,y",
    },
    { market: LONG, lanes: "from,to,distance,one way\nÅrhus,Fork,1,no\nFork,Oslo,2,", waypoints: "waypoint\nFork" },
  ];
  const scraps = [
    "",
    ",",
    ";",
    '"',
    "\n",
    "-",
    "0",
    ".",
    "1e999",
    "\0",
    "null",
    "[",
    "{",
    "/",
    "@",
    "#",
    "%",
    "__proto__",
    "Total",
    "bid",
  ];
  const choices = [{}, {}, { maxAge: 3 }, { where: ["price>1"] }, { rows: "ports" }, { twoWay: true }];
  await expectReadOrRefused(900, (random) => {
    const pick = (list) => list[random.below(list.length)];
    const files = { ...pick(samples) };
    for (let blows = 1 + random.below(3); blows > 0; blows--) {
      const [name, text] = pick(Object.entries(files));
      const at = random.below(text.length + 1);
      files[name] = text.slice(0, at) + pick(scraps) + text.slice(at + random.below(random.below(8) ? 3 : 40));
    }
    const asSheets = Object.entries(files).map(([name, text]) => [name, { rows: rowsOf(text), merged: ["A2:B3"] }]);
    return read(random.below(8) ? files : workbook(Object.fromEntries(asSheets)), pick(choices));
  });
});
