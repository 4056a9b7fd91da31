import { describe, expect, test } from "vitest";
import { read, readAsAdvised } from "../support/tables.js";

const both = (price) => ({ ask: price, bid: price });

describe("advice", () => {
  test("keeps the kind that most ports have", async () => {
    const table = "port,good,source,price\nA,tea,shop,9\nA,tea,survey,2\nB,tea,survey,3\nC,tea,survey,4";
    const { advice, markets } = await readAsAdvised(table);
    expect(advice).not.toContain("--where source=shop");
    expect(markets).toEqual({ A: { tea: both(2) }, B: { tea: both(3) }, C: { tea: both(4) } });
  });

  test("is whole, however long and odd the value", async () => {
    const source = `Bob's "$5" survey of ${"very ".repeat(30)}many shops`;
    const cell = `"${source.replaceAll('"', '""')}"`;
    const { markets } = await readAsAdvised(`port,good,source,price\nA,tea,${cell},1\nA,tea,x,7\nB,tea,${cell},2`);
    expect(markets).toEqual({ A: { tea: both(1) }, B: { tea: both(2) } });
  });

  test.each([
    ["avg_buy,avg_sell,note", "--column ask=avg_buy --column bid=avg_sell"],
    ["sell_mean,buy_mean,note", "--column ask=sell_mean --column bid=buy_mean"],
    ["High Price,Low Price,note", '--column "ask=High Price" --column "bid=Low Price"'],
  ])("keeps both sides of %s, the right way round", async (headers, line) =>
    expect((await readAsAdvised(`port,good,${headers}\nA,tea,5,4,\nB,tea,9,8,`)).advice).toEqual([line]),
  );

  test("finds its way in a language that it does not know", async () => {
    const { markets } = await readAsAdvised("tori,tuote,hinta\nA,tee,2\nA,suola,5\nB,tee,3\nB,suola,4");
    expect([markets.A.tee, markets.B.suola]).toEqual([both(2), both(4)]);
  });

  test("passes over an empty column of goods", async () =>
    expect((await readAsAdvised("Town,Commodity,Species,Price\nA,,cod,1\nB,,cod,2")).advice[0]).toBe(
      "--column good=Species",
    ));

  test("takes the worst of rows that nothing tells apart, each with its own limit", async () => {
    const table = "port,good,ask,bid,supply\nA,tea,5,3,10\nA,tea,6,4,20\nB,tea,9,8,";
    expect((await readAsAdvised(table)).markets.A.tea).toEqual({ ask: 6, bid: 3, supply: 20 });
    expect((await read(table, { repeats: "best" })).markets.A.tea).toEqual({ ask: 5, bid: 4, supply: 10 });
  });

  test.each(["Ticker,Weight,Tier\nAL,2,1\nFE,7,2", "Town,lat,lon,Population\nA,1,2,500\nB,3,4,900"])(
    "makes no prices of a list that has none: %#",
    (table) =>
      expect(read(table)).rejects.toMatchObject({ message: expect.stringContaining("no market table"), remedies: [] }),
  );
});

describe("a question is asked", () => {
  test("where a column of prices stands beside what might be goods", async () => {
    const table = "Town,Mean Price,Large Bags,Small Bags\nA,2,50,20\nB,3,90,70";
    const { advice, markets } = await readAsAdvised({ pears: table });
    expect(advice).toEqual(['--column "price=Mean Price"', '--ignore-column "Mean Price"']);
    expect(markets).toEqual({ A: { pears: both(2) }, B: { pears: both(3) } });
  });

  test("and not answered with a reading of one port", async () =>
    expect((await readAsAdvised("Item,Base Price,Riga,Oslo\ntea,2,1,3")).advice).toEqual([
      '--ignore-column "Base Price"',
    ]));

  test("where one price would stand for both sides, and two others are there", async () =>
    expect(
      (await readAsAdvised("port,good,price,we_buy_at,we_sell_at\nA,tea,5,4,6\nB,tea,9,8,10")).markets.A.tea,
    ).toEqual({ ask: 6, bid: 4 }));

  test.each([
    ["5,kg,15", { ask: 3, bid: 3 }],
    ["500,kg,3", { ask: 3, bid: 3, supply: 500 }],
  ])("where a quantity stands beside a unit: %s", async (cells, quote) =>
    expect(
      (await readAsAdvised(`port,good,quantity,unit,price\nA,rice,1,kg,2\nB,rice,${cells}`)).markets.B.rice,
    ).toEqual(quote),
  );

  test("where a price may be for a pack", async () => {
    const { markets } = await readAsAdvised("store,item,price,unit price\nA,rice,5,1\nB,rice,2,2");
    expect(markets).toEqual({ A: { rice: both(1) }, B: { rice: both(2) } });
  });

  test.each([
    "port,good,stage,price\nA,tea,Retail,9\nB,tea,Wholesale,5\nC,tea,Retail,8",
    "good,Retail_A,Wholesale_B,Retail_C\ntea,9,5,8",
  ])("before anything is bought wholesale and sold retail: %#", async (table) =>
    expect((await readAsAdvised(table)).markets).toEqual({ A: { tea: both(9) }, C: { tea: both(8) } }),
  );
});

describe("a guess is named in one line", () => {
  test.each([
    ["Mercado,Producto,Precio (S/),Fecha", '"Mercado" as the port, "Producto" as the good, "Precio (S/)" as the price'],
    ["nom_marché,denrée,prix_kg,relevé", '"prix_kg" as the price, "relevé" as the date'],
    ["Магазин,Товар,Цена,Дата", '"Магазин" as the port'],
    ["市场名称,品名,平均价,日期", '"平均价" as the price'],
    ["shop.town.name,stock.item.name,offer.price,offer.updated", '"shop.town.name" as the port'],
  ])("%s", async (headers, words) => {
    const { markets, warnings } = await read(`${headers}\nA,tea,1,2024-01-01\nA,tea,2,2024-01-02\nB,tea,3,2024-01-02`);
    expect([markets, warnings[0]]).toEqual([
      { A: { tea: both(2) }, B: { tea: both(3) } },
      expect.stringContaining(words),
    ]);
  });

  test("for long headers of both sides", async () =>
    expect((await read("port,good,purchase_price_each,sale_price_each\nA,tea,5,4")).markets.A.tea).toEqual({
      ask: 5,
      bid: 4,
    }));
});

test.each([
  [{ "a.yaml": "- town: A\n  tea: 1" }, "is YAML, a format that dtp does not read"],
  [{ a: '<?xml version="1.0"?>\n<a b="c,d"/>' }, "is XML"],
  [{ a: "<!DOCTYPE html><table>" }, "is a web page"],
  [{ a: "%PDF-1.7" }, "is a PDF document"],
  [{ "a.txt": 'planet Earth\n\t"old town" 1\n\ttrade tea 4\nplanet Mars\n\ttrade tea 5' }, "not in rows and columns"],
  [",A,B\nA,0,1\nB,1,0", "it is a matrix of distances"],
  [
    { "a.txt": "ports:\n  - name: A\n    goods: [tea, rum]\n    prices: [1, 2]\n  - name: B" },
    "not in rows and columns",
  ],
  [{ "a.txt": "[Riga]\ntea = 5\nsalt = 3" }, "not in rows and columns"],
  ["Town,Tea,Salt", "no rows"],
])("what is no price list is called what it is: %#", (tables, message) =>
  expect(read(tables)).rejects.toThrow(message),
);

describe("a column that names a rule", () => {
  test("is read if it gives opening hours", async () => {
    const { instance } = await read("port,good,price,opens,closes\nA,tea,1,6:00,9:30\nA,rum,1,6:00,9:30\nB,tea,2,,");
    expect(instance.ports.map(({ windows }) => windows)).toEqual([[{ from: 6, to: 9.5, every: 24 }], undefined]);
  });

  test.each([
    ["Deadline", "in a contracts table"],
    ["Opening hours", "in a windows table"],
    ["Capacity", "in a voyage table"],
  ])("is otherwise pointed to: %s", async (header, home) =>
    expect((await read(`port,good,price,${header}\nA,tea,1,5`)).said).toContain(home),
  );
});
