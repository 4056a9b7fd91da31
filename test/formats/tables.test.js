import { readdirSync, readFileSync } from "node:fs";
import { strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { csvOf } from "../../src/formats/tables/csv.js";
import { workbookOf } from "../../src/formats/tables/workbook.js";
import { tablesOf } from "../../src/formats/tables/write-tables.js";
import { parseInstance, readInstance } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { loadInstance } from "../../src/node/index.js";
import { forSeeds, RULES, tinyInstance } from "../support/arbitraries.js";
import { hasShared, SHARED, twoPorts } from "../support/instances.js";
import { expectReadOrRefused, filesOf, overrides, read } from "../support/tables.js";

const quotesOf = ({ instance }) => instance.ports.flatMap(({ market }) => Object.values(market));

const CLEAN =
  "port,good,ask,bid,supply,x,y\nSão Tomé,tea,1234.5,1200,2500,0,0\nOslo,tea,,1500.25,,3,4\nOslo,salt,2.5,2,1234567,3,4\n";
const expected = (await read(CLEAN)).instance;

describe("a table as people save it reads like the clean one", () => {
  const european =
    "port;good;ask;bid;supply;x;y\nSão Tomé;tea;1.234,50 €;1.200,00 €;2.500;0;0\nOslo;tea;;1.500,25 €;;3;4\nOslo;salt;2,50 €;2,00 €;1.234.567;3;4";
  test.each(
    Object.entries({
      "byte-order mark": `\ufeff${CLEAN}`,
      "UTF-16 with tabs": Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
      "Windows-1252, decimal commas": Buffer.from(european.replaceAll("€", "\x80"), "latin1"),
      "mixed line ends": CLEAN.replace("\n", "\r\n").replace(/4\n/, "4\r"),
      "a declared delimiter": `sep=;\n${european}`,
      "thousands and dollars": CLEAN.replace("1234.5,1200,2500", '"$1,234.50","$1,200","2,500"').replace(
        "1234567",
        '"1,234,567"',
      ),
      "spaces in numbers": european.replaceAll(".", "\u202f"),
      "headers in capitals, with units": CLEAN.replace(
        "port,good,ask,bid,supply",
        "Station Name,COMMODITY, Ask (EUR),Bid_Price,Stock",
      ),
      "a title, gaps and a total": `Prices; port by port\n,,\n\n${CLEAN.replace("\nOslo", "\n,,,,\n\nOslo")}Total,,1237,2702.25\nSource: our agent\n`,
      "stray spaces and quotes": CLEAN.replace("Oslo,tea", ' Oslo\u00a0, "tea" ').replace("2.5", " 2.5 "),
      "another letter case": CLEAN.replace("Oslo,salt", "OSLO,salt").replace("Oslo,tea", "Oslo,Tea"),
      "decomposed accents": CLEAN.normalize("NFD"),
      "extra and reordered columns": CLEAN.replace(/^(.*),(.*)$/gm, "$2,$1,note"),
      "a repeated header and row": `${CLEAN}${CLEAN}`,
      "buy and sell from the trader's side": CLEAN.replace("ask,bid", "buy,sell"),
      "buy and sell from the port's side": CLEAN.replace("ask,bid", "Sell price,Buy price"),
      "full-width letters and a full stop": CLEAN.replace("Oslo,tea,,1500.25", "Oslo,ｔｅａ.,,１５００．２５"),
      "a row of units": CLEAN.replace("y\n", "y\n,,EUR,EUR,sacks,km,km\n"),
      "thousands in a count beside decimal prices": CLEAN.replace("2500", '"2,500"'),
      "two encodings pasted together": Buffer.concat([
        Buffer.from(CLEAN),
        Buffer.from("São Tomé,tea,1234.5,1200,2500,0,0", "latin1"),
      ]),
      "a dash for no price": CLEAN.replace("tea,,1500.25,", "tea,-,1500.25,n/a"),
    }),
  )("%s", async (_, text) => expect((await read(text)).instance).toEqual(expected));

  test("any header, once it is mapped", async () => {
    const columns = { ask: "preis", port: "Hafen" };
    expect((await read(CLEAN.replace("port,good,ask", "Hafen,good,Preis"), { columns })).instance).toEqual(expected);
  });
});

describe("what would change the answer is not guessed", () => {
  const head = "port,good,ask,bid,x,y\n";
  const ports = "port,x,y\nA,0,0\nB,1,1";
  test.each([
    [`${head}A,tea,"1,234",,0,0\nB,tea,7,,1,1`, 'market.csv: row 2, column "ask": "1,234" could be 1234 or 1.234'],
    [`${head}A,tea,1.234,,0,0`.replaceAll(",", ";"), '"1.234" could be 1234 or 1.234'],
    [`${head}A,tea,1,234,,0,0`, "row 2: has 7 cells, and the header 6"],
    ["port,good,buy,sell,x,y\nA,tea,5,,0,0\nB,tea,,7,1,1", "--column ask=buy --column bid=sell"],
    ["port,good,buy,sell,x,y\nA,tea,5,4,0,0\nB,tea,6,7,1,1", "the prices do not settle it"],
    [`${head}A,tea,5,4,0,0\n\na,tea,5,3,0,0`, 'row 4, column "bid": disagrees with row 2 about "tea" at "A"'],
    [`${head}A,tea,5,4,0,0\nA,salt,5,3,0,1`, 'row 3, column "y": is 1, but an earlier row gives "A" 0'],
    [`${head}A,tea,$5,€4,0,0`, "Convert all to one currency"],
    [`${head}A,tea,5%,4,0,0`, 'expected a number, found "5%"'],
    [`${head}A,tea,(5),4,0,0`, 'row 2, column "ask": is -5'],
    [`${head},tea,5,4,0,0`, 'row 2, column "port": is empty'],
    [`${head}"A,tea,5,4,0,0\nB,tea,5,4,0,0`, "row 2: a quote is not closed"],
    ["port,good,ask,bid,supply,x,y\nA,tea,5,4,-,0,0", "could mean none or no limit"],
    ["port,good,Preis,bid,x,y\nA,tea,5,4,0,0", "--column ask=Preis"],
    ["city,station,good,price,x,y\nA,B,tea,5,0,0", '"city" and "station" could each be the port'],
    ["port,good,price,x,y\nA,tea,5,,\nB,tea,6,0,0", 'row 2: "A" has no coordinates'],
    [
      "port,good,price,date,x,y\nA,tea,5,01/02/2024,0,0\nA,tea,6,02/01/2024,0,0",
      "could have the day or the month first",
    ],
    ["port,good,price,date,x,y\nA,tea,5,2024-01-02,0,0\nA,tea,6,2 Jan 2024,0,0", "Both have the same date"],
    [{ ports, market: "port,good,price\nC,tea,5" }, 'unknown port "C"'],
    [{ ports: `${ports}\nAb,2,2\nAB,3,3`, market: "port,good,price\nab,tea,5" }, '"ab" could be "Ab" or "AB"'],
    [{ ports, market: "port,good,price", voyage: "setting,value\nmax stop,3" }, 'Did you mean "maxStops"?'],
    [
      { ports, market: "port,good,price", voyage: "setting,value\nMax stops,2.5" },
      'voyage.csv: row 2, column "value": expected a whole',
    ],
    [
      { market: "port,good,price", legs: "from,to,time\nA,B,1\nA,B,2" },
      'legs.csv: row 3, column "time": disagrees with row 2',
    ],
    [
      `port,good,price,x,y\n${Array.from({ length: 30_001 }, (_, good) => `A,g${good},1,0,0`).join("\n")}`,
      "the limit is 30,000 goods",
    ],
  ])("case %#", (tables, message) => expect(read(tables)).rejects.toThrow(message));

  test("a flag or the rest of the column settles 1,234", async () => {
    const asks = async (cells, options) =>
      quotesOf(
        await read(`port;good;ask;bid;x;y\n${cells.map((ask, good) => `A;g${good};${ask};;0;0`).join("\n")}`, options),
      ).map(({ ask }) => ask);
    expect(await asks(["1,234"], { decimal: "comma" })).toEqual([1.234]);
    expect(await asks(["1,234"], { decimal: "point" })).toEqual([1234]);
    expect(await asks(["1,234", "2,5"])).toEqual([1.234, 2.5]);
    expect(await asks(["1,234", "2.5"])).toEqual([1234, 2.5]);
    expect(await asks(["1,234", "7", "2,120", "3,001", "4,444", "5,555"])).toEqual([1234, 7, 2120, 3001, 4444, 5555]);
  });

  test.each([
    ["2024-03-01", "2024-02-28"],
    ["1/3/2024", "28/2/2024"],
    ["3/1/24 1:00 AM", "2/28/24 11:00 PM"],
    ["1.3.2024", "2.2.2024"],
    ["Mar 1 2024", "28-Feb-24"],
    ["2024-03-01T00:30:00Z", "2024-03-01T02:00:00+02:00"],
  ])("of rows dated %s and %s the first counts, with a notice", async (later, earlier) => {
    const outcome = await read(`port,good,price,updated,x,y\nA,tea,5,${later},0,0\nA,tea,6,${earlier},0,0`);
    expect(quotesOf(outcome)).toEqual([{ ask: 5, bid: 5 }]);
    expect(outcome.warnings).toEqual([expect.stringContaining("took the latest row for 1 pair")]);
  });

  test("notices name the sides taken and the columns left out", async () => {
    const { warnings } = await read(CLEAN.replace("ask,bid,supply", "sell,buy,suply"));
    expect(warnings).toEqual([
      expect.stringContaining('"sell" is the higher price'),
      expect.stringContaining('not used: "suply"'),
    ]);
  });
});

const ODD_NAMES = [
  "=SUM(A1)",
  "'=x",
  "+1",
  "-2",
  "@a",
  "a,b",
  'a "b", "c"',
  "a;b\tc",
  "two\nlines",
  "é",
  "__proto__",
  "007",
  "1,234",
  "TRUE",
  "x",
  "X",
  "port",
  "Total",
  "_x0041_",
  "a\x1bb",
  "<&>",
  "a=1",
  "n/a",
];

function withOddNames(seed) {
  const random = new Random(seed);
  const names = new Map();
  const pool = [...ODD_NAMES];
  const text = JSON.stringify(tinyInstance(seed, { rules: RULES.filter(() => random.below(3) === 0) })).replace(
    /"[pg]\d"/g,
    (name) => {
      if (!names.has(name)) names.set(name, JSON.stringify(pool.splice(random.below(pool.length), 1)[0]));
      return names.get(name);
    },
  );
  return parseInstance(text);
}

describe("JSON to tables and back keeps the instance", () => {
  test("as CSV, in which no cell is a formula", () =>
    forSeeds(300, async (seed) => {
      const instance = withOddNames(seed);
      const tables = Object.fromEntries(Object.entries(tablesOf(instance)).map(([name, rows]) => [name, csvOf(rows)]));
      expect(Object.values(tables).join("\n")).not.toMatch(/(^|,)"?[=+@]/m);
      expect((await read(tables, { overrides: {} })).instance).toEqual(instance);
    }));

  test("as a workbook", () =>
    forSeeds(60, async (seed) => {
      const instance = withOddNames(seed);
      expect(await readInstance([{ name: "a.xlsx", bytes: workbookOf(tablesOf(instance)) }])).toEqual(instance);
    }));
});

describe("a workbook", () => {
  async function tampered(edit) {
    const parts = unzipSync(workbookOf(tablesOf(twoPorts())));
    const sheet = "xl/worksheets/sheet1.xml";
    parts[sheet] = strToU8(edit(Buffer.from(parts[sheet]).toString()));
    return [{ name: "a.xlsx", bytes: zipSync(parts) }];
  }

  test.each(['<c r="E3" t="e"><v>#DIV/0!</v></c>', '<c r="E3"><f>1+2</f></c>'])(
    "with %s for a supply is not read as unlimited",
    async (cell) => {
      const files = await tampered((xml) => xml.replace(/<c r="E3".*?<\/c>/, cell));
      await expect(readInstance(files)).rejects.toThrow(/row 3.*"supply"/);
    },
  );

  test("that would unpack to too much is refused unread", async () => {
    const random = new Random(1);
    const bytes = zipSync({ "xl/workbook.xml": Uint8Array.from({ length: 1e6 }, () => random.bits()) });
    const directory = Buffer.from(bytes).lastIndexOf("PK\x01\x02");
    new DataView(bytes.buffer).setUint32(directory + 24, 6e8, true);
    await expect(readInstance([{ name: "a.xlsx", bytes }])).rejects.toThrow("more than the limit of 500 MB");
  });
});

test("damaged input of any format ends in an instance or in our own error", async () => {
  const tables = Object.entries(tablesOf(twoPorts({ via: ["Lisbon"], cargo: { pepper: 1 } })));
  const samples = [
    filesOf({ market: `${CLEAN}`.replace("y\n", "y,date\n").replaceAll("4\n", "4,1/2/2024\n") }),
    filesOf({
      ...Object.fromEntries(tables.map(([name, rows]) => [name, csvOf(rows)])),
      legs: "from,to,time,cost\nLisbon,Amsterdam,1,2",
    }),
    [{ name: "a.xlsx", bytes: workbookOf(Object.fromEntries(tables)) }],
    ...[
      JSON.stringify(twoPorts()),
      "2 10\n6 5\n7 6\n",
      "TYPE: OP\nDIMENSION: 2\nCOST_LIMIT: 9\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nNODE_SCORE_SECTION\n1 1\n2 2\nDEPOT_SECTION\n1\n-1",
      "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3",
    ].map((text) => [{ name: "input", bytes: Buffer.from(text) }]),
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
    "\xff",
    "null",
    "[",
    "{",
    "=",
    " ",
    "__proto__",
  ];
  await expectReadOrRefused(1500, (random) => {
    const files = samples[random.below(samples.length)].map((file) => ({ ...file }));
    const victim = files[random.below(files.length)];
    for (let blows = 1 + random.below(3); blows > 0; blows--) {
      const [at, bytes] = [random.below(victim.bytes.length), victim.bytes];
      const scrap = Buffer.from(scraps[random.below(scraps.length)], "latin1");
      victim.bytes = Buffer.concat([
        bytes.subarray(0, at),
        scrap,
        bytes.subarray(at + random.below(random.below(8) ? 3 : 99)),
      ]);
    }
    return readInstance(files, { overrides, onWarning() {} });
  });
});

describe.skipIf(!hasShared)("the shared tables", () => {
  test.each([
    ["elite-41", "elite-a"],
    ["wfp-kenya", "kenya"],
    ["linerlib-med", "liner-2w"],
  ])("%s has the ports and goods of %s", async (folder, voyage) => {
    const tables = await loadInstance(`${SHARED}data/${folder}`, { overrides });
    const { ports, goods } = await loadInstance(`${SHARED}bench/real/${voyage}.json`);
    expect([tables.ports, tables.goods]).toEqual([ports, goods]);
  });

  test.each([",", "."])("elite-41 reads the same with %s between thousands", async (mark) => {
    const folder = `${SHARED}data/elite-41`;
    const regroup = (cell) =>
      /^-?[\d.]+$/.test(cell)
        ? Number(cell).toLocaleString(mark === "," ? "en" : "de", { maximumFractionDigits: 9 })
        : cell;
    const tables = readdirSync(folder)
      .filter((name) => name.endsWith(".csv"))
      .map((name) => [
        name.slice(0, -4),
        readFileSync(`${folder}/${name}`, "utf8")
          .split(/\r?\n/)
          .map((line) => line.split(",").map(regroup).join(";"))
          .join("\n"),
      ]);
    expect((await read(Object.fromEntries(tables))).instance).toEqual(await loadInstance(folder, { overrides }));
  });
});
