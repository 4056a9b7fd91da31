import { linkSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dtp, dtpHere, scratch } from "../support/cli.js";
import { hasShared, ROOT, routeOf, SHARED, twoPorts } from "../support/instances.js";

const { save, folder } = scratch();
const file = save("two.json", twoPorts());

test.each([
  ["csv", "tables"],
  ["xlsx", "book.xlsx"],
])("any instance is a %s template", async (format, name) => {
  expect((await dtpHere(["convert", "examples/spice.json", "--to", format, "--out", `${folder}/${name}`])).status).toBe(
    0,
  );
  expect((await dtpHere(["convert", `${folder}/${name}`])).json()).toEqual(
    (await dtpHere(["convert", "examples/spice.json"])).json(),
  );
});

test("one table from standard input needs only the settings, which its error names", () => {
  const table = "Station;Item;Preis;x;y\nÅland;tea;2,5;0;0\nOslo harbour;tea;4;3;4";
  const flags = ["solve", "-", "--column", "price=Preis", "--json"];
  expect(dtp(flags, table).stderr).toContain("pass --capital");
  const result = dtp(
    [...flags, "--capital", "10", "--capacity", "9", "--start", "ALAND", "--via", "oslo", "--max-units", "3"],
    table,
  ).json();
  expect([result.profit, routeOf(result)]).toEqual([4.5, ["Åland", "Oslo harbour", "Åland"]]);
  expect(dtp([...flags, "--capital", "10", "--capacity", "9", "--avoid-good", "TEA"], table).json().profit).toBe(0);
});

test("a refusal ends in a command with every missing flag, which works", async () => {
  const prices = save(
    "kinds.csv",
    "port,good,sort of good,price\nA,tea,first flush,9\nA,tea,dust,2\nB,tea,first flush,12",
  );
  const flags = ["--where", "sort of good=first flush", "--capital", "10000", "--capacity", "100"];
  const line = `dtp solve ${prices} --where "sort of good=first flush" --capital 10000 --capacity 100\n`;
  expect(await dtpHere(["solve", prices])).toMatchObject({ status: 2, stderr: expect.stringContaining(line) });
  expect((await dtpHere(["solve", prices, ...flags, "--json"])).json().profit).toBe(300);
});

test("--ignore-column and --zero-price change how a table is read", async () => {
  const prices = save("zeros.csv", "port,good,ask,bid,supply\nA,tea,2,0,1\nB,tea,0,5,1");
  const marketOf = async (...flags) =>
    (await dtpHere(["convert", prices, "--capital", "9", "--capacity", "9", ...flags])).json().ports[0].market.tea;
  expect(await marketOf()).toEqual({ ask: 2, bid: 0, supply: 1 });
  expect(await marketOf("--ignore-column", "supply", "--zero-price", "none")).toEqual({ ask: 2 });
});

test("inspect needs no settings", async () => {
  const { status, stdout } = await dtpHere(["inspect", "examples/prices.csv"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /3 ports, 2 goods, 5 quotes.*wine +Porto +Bergen +20 +31 +11.*dtp solve examples\/prices.csv --capital/s,
  );
});

test("a plan may be kept, and written again, in the folder of its tables", async () => {
  mkdirSync(`${folder}/kept`);
  save("kept/mine.csv", readFileSync(`${ROOT}examples/prices.csv`));
  const plan = save("kept/plan.json", { stops: [{ port: "Riga" }, { port: "Riga" }] });
  expect(
    (await dtpHere(["solve", `${folder}/kept`, "--capital", "500", "--capacity", "40", "--out", plan])).status,
  ).toBe(0);
  expect(JSON.parse(readFileSync(plan, "utf8")).profit).toBe(40 * (15 - 8) + 39 * (31 - 20));
});

test("each format keeps names as text", async () => {
  const odd = save("odd.json", JSON.stringify(twoPorts()).replaceAll("Lisbon", "=SUM(A1)|<b>"));
  expect((await dtpHere(["solve", odd, "--format", "csv"])).stdout).toContain(
    `1,1,"'=SUM(A1)|<b>",buy,pepper,15,25,140,30,28`,
  );
  expect((await dtpHere(["solve", odd, "--format", "markdown", "--explain"])).stdout).toContain(
    "| pepper | =SUM(A1)\\|\\<b\\> | Amsterdam | 15 | 375 | 900 | 525 |",
  );
  expect((await dtpHere(["solve", odd, "--json", "--explain", "--top", "2"])).json()).toMatchObject({
    alternatives: [{ profit: 0, proved: true }],
    explanation: { hauls: [{ good: "pepper", profit: 525 }] },
  });
});

test("--out writes the format that its name says, and leaves no draft behind", async () => {
  expect(await dtpHere(["solve", file, "--out", `${folder}/plan.json`])).toMatchObject({ status: 0, stdout: "" });
  expect(JSON.parse(readFileSync(`${folder}/plan.json`, "utf8")).profit).toBe(365);
  expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("--out never writes over an input, under any name", async () => {
  linkSync(file, `${folder}/link.json`);
  await dtpHere(["convert", file, "--to", "csv", "--out", `${folder}/own`]);
  for (const args of [
    ["solve", file, "--out", `${folder}/link.json`],
    ["solve", `${folder}/own`, "--out", `${folder}/own/market.csv`],
    ["convert", `${folder}/own`, "--to", "csv", "--out", `${folder}/own`],
  ]) {
    expect(await dtpHere(args)).toMatchObject({ status: 2, stderr: expect.stringContaining("is an input") });
  }
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual(twoPorts());
});

test.skipIf(!hasShared)("the Elite tables earn 52,652", async () => {
  const flags = [
    "--start",
    "Eranin/Azeban City",
    "--capital",
    "1000",
    "--capacity",
    "100",
    "--max-stops",
    "3",
    "--seconds",
    "100",
  ];
  expect((await dtpHere(["solve", `${SHARED}data/elite-41`, ...flags])).stdout).toContain("Profit  52,652");
});

test("a start that --where has left out does not pass for another port", async () => {
  const prices = save("pads.csv", "port,good,pad,price\nBay,tea,M,1\nBay City,tea,L,2\nCove,tea,L,3");
  const flags = ["--capital", "9", "--capacity", "9", "--where", "pad=L", "--start", "bay"];
  expect((await dtpHere(["solve", prices, ...flags])).stderr).toContain('--start: "bay" is left out by --where');
});
