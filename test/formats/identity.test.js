// What is one port or good, what is two, and which of several lists counts.
import { describe, expect, test } from "vitest";
import { oldPriceWarnings } from "../../src/formats/old-prices.js";
import { draftOf } from "../../src/formats/read.js";
import { Reading } from "../../src/formats/tables/reading.js";
import { withMatrices } from "../../src/model/travel/as-matrices.js";
import { filesOf, read } from "../support/tables.js";

const both = (price) => ({ ask: price, bid: price });
const goodsOf = async (...input) => (await read(...input)).instance.goods.map(({ name }) => name);
const portsOf = async (...input) => Object.keys((await read(...input)).markets);

describe("goods", () => {
  test.each([
    ["Packaging", "crates", "bins", ["figs [crates]", "figs [bins]"]],
    ["Sold by", "bunch", "box of 12", ["figs [bunch]", "figs [box of 12]"]],
    ["Variety", "Black", "Green", ["figs [Black]", "figs [Green]"]],
    ["Quality", 1, 3, ["figs [Quality 1]", "figs [Quality 3]"]],
    ["Calidad", "Extra", "", ["figs [Extra]", "figs [no Calidad]"]],
    ["Grade", "A", "a", ["figs"]],
  ])("that differ in %s stay apart", async (header, one, other, goods) =>
    expect(await goodsOf(`port,good,${header},price\nA,figs,${one},1\nB,figs,${other},9`)).toEqual(goods),
  );

  test("are one where the column is ignored", async () =>
    expect(await goodsOf("port,good,grade,price\nA,figs,I,1\nB,figs,II,9", { ignoreColumns: ["grade"] })).toEqual([
      "figs",
    ]));

  test("are no wages or exchange rates, unless a goods table lists them", async () => {
    const market =
      "port,good,unit,price\nA,Rice,KG,1\nA,Exchange rate (unofficial),USD/LCU,2\nA,Porter,Day,3\nB,Wage,,4";
    expect(await goodsOf(market)).toEqual(["Rice"]);
    expect(await goodsOf({ market: "port,good,price\nA,Wage,4", goods: "good\nWage" })).toEqual(["Wage"]);
  });

  test("are not a grid's positions, counts or volumes", async () => {
    const { instance } = await read(
      "Town,geo_lat,geo_lng,Population,Trade Volume,Tea,Salt\nA,1,2,9,9,3,4\nB,5,6,9,9,7,8",
    );
    expect([instance.goods, instance.ports[1]]).toMatchObject([
      [{ name: "Tea" }, { name: "Salt" }],
      { lat: 5, lon: 6 },
    ]);
  });

  test("may stand behind a path to the prices", async () =>
    expect(await goodsOf("Town,shop_prices.Tea,shop_prices.Salt\nA,1,2")).toEqual(["Tea", "Salt"]));

  test("may have a file each", async () =>
    expect((await read({ tea: "town,price\nA,1\nB,2", salt: "town,price\nA,3" })).markets).toEqual({
      A: { tea: both(1), salt: both(3) },
      B: { tea: both(2) },
    }));
});

describe("ports", () => {
  test.each(["Province", "Estado - Sigla", "Address", "Station ID"])(
    "of one name stay apart by their %s",
    async (header) =>
      expect(await portsOf(`${header},Station,Good,Price\n1,Mill,tea,1\n2,Mill,tea,2\n3,Ford,tea,3`)).toEqual([
        "1/Mill",
        "2/Mill",
        "Ford",
      ]),
  );

  test("with one id are one, where it was last", async () => {
    const table =
      "market id,system,station,good,price,x,y,date\n7,Far,Barge,tea,2,9,9,2024-02-01\n7,Near,Barge,rum,1,0,0,2024-01-01";
    expect((await read(table)).instance.ports).toMatchObject([{ name: "Barge", system: "Far", x: 9 }]);
  });

  test("are called as their file only if its content names none", async () =>
    expect(
      await portsOf({ a: "Trading Station,item,price\nX,tea,1", b: "Trading Station,item,price\nY,tea,2" }),
    ).toEqual(["X", "Y"]));

  test("are what a bare name is, beside a position", async () =>
    expect(await portsOf({ diesel: "name,lat,lon,price\nX,1,2,3\nY,4,5,6" })).toEqual(["X", "Y"]));

  test.each(["lanes", "legs"])("lie in the systems that the %s join", async (table) => {
    const market = "system,station,good,price\nS,A,tea,1\nS,B,tea,2\nT,C,tea,3";
    const { instance } = await read({ market, [table]: "from,to,time\nS,T,4\nT,S,4" });
    expect(withMatrices(instance).travel.time).toEqual([
      [0, 0, 4],
      [0, 0, 4],
      [4, 4, 0],
    ]);
  });
});

describe("a later list", () => {
  const [early, late] = ["tea,1,2024-01-01\nA,rum,5,2024-01-01", "tea,2,2024-02-01"].map(
    (rows) => `port,good,price,date\nA,${rows}`,
  );

  test.each([
    { monday: early, friday: late },
    { "A 2024-01-01T09.00.00": "good,price\ntea,1\nrum,5", "A 2024-01-01T17.30.00": "good,price\ntea,2" },
    { week1: `${early}\nB,tea,1,2024-01-01`, week2: `${late}\nC,tea,1,2024-02-01` },
  ])("replaces a port's whole market: %#", async (files) =>
    expect((await read(files)).markets.A).toEqual({ tea: both(2) }),
  );

  test.each([
    { all: `${early}\nA,tea,2,2024-02-01` },
    { drinks: "port,good,price,date\nA,rum,5,2024-01-01", leaves: late },
    { page1: early, page2: `${late}\nA,tea,3,2024-01-15` },
  ])("removes nothing if it is only a part: %#", async (files) =>
    expect((await read(files)).markets.A).toEqual({ tea: both(2), rum: both(5) }),
  );

  test("replaces even what a filter looks for, but not if the filter is on dates", async () => {
    const files = { monday: `${early}\nB,rum,6,2024-01-01`, friday: late };
    expect((await read(files, { where: ["good=rum"] })).markets).toEqual({ B: { rum: both(6) } });
    expect((await read(files, { where: ["date<2024-01-15"] })).markets.A).toEqual({ tea: both(1), rum: both(5) });
  });

  test("of orders ends those that it lacks", async () => {
    const head = "port,good,side,price\n";
    const files = {
      "tea-2024.01.01 101500": `${head}A,tea,ask,1\nB,tea,bid,9`,
      "tea-2024.01.02 090000": `${head}A,tea,ask,2`,
    };
    expect((await read(files)).markets).toEqual({ A: { tea: { asks: [{ price: 2 }] } } });
  });
});

describe("each side's own date", () => {
  const table =
    "port,good,ask,ask date,bid,bid date\nA,tea,5,2024-05-01,4,2022-01-01\nA,tea,7,2024-04-01,3,2022-02-01\n" +
    "B,tea,0,0001-01-01T00:00:00,8,2024-04-30";

  test("decides its latest price, and its age", async () => {
    expect((await read(table)).markets).toEqual({ A: { tea: { ask: 5, bid: 3 } }, B: { tea: { bid: 8 } } });
    expect((await read(table, { maxAge: 7 })).markets).toEqual({ A: { tea: { ask: 5 } }, B: { tea: { bid: 8 } } });
  });

  test("earns a warning only for the trade that relies on it", async () => {
    const { oldPrices } = await draftOf("a", filesOf(table), new Reading({}, () => {}));
    const warned = ["buy", "sell"].map((trade) => oldPriceWarnings(oldPrices, [{ port: "A", [trade]: { tea: 1 } }]));
    expect(warned).toEqual([[], [expect.stringContaining("(2022-02-01)")]]);
  });
});

test("the least supply and demand each leave the other side, in any input", async () => {
  const table = "port,good,ask,bid,supply,demand\nA,tea,5,4,9,500\nB,tea,7,6,,9";
  const options = { minSupply: 10, minDemand: 10 };
  const expected = { A: { tea: { bid: 4, demand: 500 } }, B: { tea: { ask: 7 } } };
  const json = { "a.json": JSON.stringify((await read(table)).instance) };
  expect([(await read(table, options)).markets, (await read(json, options)).markets]).toEqual([expected, expected]);
  const book = "port,good,side,price,units\nA,tea,ask,1,6\nA,tea,ask,2,6\nA,tea,bid,1,6";
  expect(Object.keys((await read(book, options)).markets.A.tea)).toEqual(["asks"]);
});
