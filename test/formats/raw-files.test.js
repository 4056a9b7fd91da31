// Files as their owners keep them. The expected quotes were looked up in the files themselves.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasShared, SHARED } from "../support/instances.js";
import { read, readAsAdvised } from "../support/tables.js";

const RAW = `${SHARED}data/raw/`;
const filesAt = (names) =>
  Object.fromEntries(
    names
      .flatMap((name) => (name.endsWith("/") ? readdirSync(RAW + name).map((file) => name + file) : name))
      .map((name) => [name, readFileSync(RAW + name)]),
  );

describe.skipIf(!hasShared)("raw files", () => {
  test.each([
    [["spansh.json"], "BD+50 886/V2Q-BHY", "Gold", { ask: 47_609, supply: 96, demand: 0 }],
    [["eddn/"], "Cemiess/Titius Station", "Explosives", { ask: 229, bid: 205, supply: 3_585_934 }],
    [["albion.csv"], "Martlock", "T5_FISHINGBAIT", { ask: 10_700 }],
    [["agmarknet.csv"], "Guntur", "Dry Chillies [Red New]", { ask: 13_300, bid: 13_300 }],
    [
      ["prosperous-wide.csv", "prosperous-goods.csv"],
      "AI1",
      "AAR",
      { ask: 15_000, bid: 14_100, supply: 23, demand: 1 },
    ],
    [["sailing-era-prices.csv", "sailing-era-legs.csv"], "Iberia", "Glass Ball", { ask: 550, bid: 550 }],
  ])("%s", async (names, port, good, quote) => expect((await read(filesAt(names))).markets[port][good]).toEqual(quote));

  test.each([
    ["US-pumpkins.csv", 13],
    ["nic-cut.csv", 2],
  ])("%s keeps its %i ports under the advice", async (name, ports) =>
    expect((await readAsAdvised(filesAt([name]))).instance.ports).toHaveLength(ports),
  );

  test("those without prices are refused, with no advice", async () => {
    const workbooks = readdirSync(`${RAW}workbooks`).map((name) => `workbooks/${name}`);
    for (const name of ["prosperous-goods.csv", "sailing-era-legs.csv", ...workbooks])
      await expect(read(filesAt([name]))).rejects.toThrow(/^[^\n]*no market table[^\n]*$/);
  });
});
