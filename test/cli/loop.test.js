import { expect, test } from "vitest";
import { dtpHere, scratch } from "../support/cli.js";
import { teaCoast, teaStops } from "../support/markets.js";

const { save } = scratch();
const quotes = { Ayr: { ask: 10, supply: 8 }, Oban: { bid: 14 }, Wick: { bid: 16 } };
const file = save("coast.json", teaCoast(quotes, { capital: undefined }));

test("loop needs no capital, and what it prints passes check", async () => {
  const { stdout, json } = await dtpHere(["loop", file, "--top", "2", "--json"]);
  expect(json()).toMatchObject({ status: "optimal", rate: 16, profit: 32, time: 2, capitalNeeded: 80 });
  const loop = save("loop.json", stdout);
  expect(json().alternatives).toMatchObject([{ rate: 12 }]);
  expect(await dtpHere(["check", file, loop, "--units", "money=cr,time=h"])).toMatchObject({
    status: 0,
    stdout: "The loop is valid. Rate 16 cr per h: a profit of 32 cr in a time of 2 h.\n",
  });
  expect(await dtpHere(["check", file, loop, "--max-time", "1"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("lap: a lap takes 2, and the limit is 1"),
  });
});

test("--route values one lap, and may repeat its first port", async () => {
  const { stdout } = await dtpHere(["loop", file, "--route", "ayr,wick,ayr"]);
  expect(stdout).toMatch(/Rate +12 per unit of time/);
  expect(stdout).toContain("no trades on this route earn more");
});

test("no gaining loop is exit 1", async () => {
  expect(await dtpHere(["loop", file, "--sales-tax", "0.5"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/infeasible/),
  });
});

test("--initial is matched by name, and is named if it breaks a rule", async () => {
  const plan = save("plan.json", { stops: teaStops("AYR+9 wick-9 Ayr"), profit: 1 });
  const { stderr, json } = await dtpHere(["solve", file, "--capital", "99", "--initial", plan, "--json"]);
  expect(stderr).toContain('"AYR" as "Ayr", "wick" as "Wick"');
  expect(stderr).toContain('--initial breaks a rule, so only its route serves as a hint: buys 9 of "tea"');
  expect(json().profit).toBe(48);
});
