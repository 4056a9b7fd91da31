import { Command } from "commander";
import { expect, test } from "vitest";
import { addSettingFlags, overridesFrom } from "../../src/cli/settings.js";

const named = (...names) => names.map((name) => ({ name }));
const draft = {
  ports: [
    { name: "Ayr", region: "Ayrshire" },
    { name: "Oban", system: "Firth", region: "Argyll, West" },
    { name: "Firth Mouth" },
    { name: "Firth Head" },
  ],
  waypoints: named("Mull"),
  goods: named("tea", "rum", "salt"),
};
const overridesOf = (line) =>
  overridesFrom(
    addSettingFlags(new Command().exitOverride().configureOutput({ outputError() {} }))
      .parse(line.split(" "), { from: "user" })
      .opts(),
    draft,
  );

test.each([
  ["--start * --max-visits * --restock", { start: "*", maxVisits: "*", restock: true }],
  [
    "--max-visits 3 --no-restock --min-lap-time 4 --within 5",
    { maxVisits: 3, restock: false, minLapTime: 4, within: 5 },
  ],
  ["--sales-tax .1 --purchase-tax .2 --impact .3 --lot 4", { salesTax: 0.1, purchaseTax: 0.2, impact: 0.3, lot: 4 }],
  ["--sales-tax 5% --purchase-tax 0.7% --impact 1%", { salesTax: 0.05, purchaseTax: 0.007, impact: 0.01 }],
  ["--by-sea --closed-passages Suez,panama", { bySea: true, closedPassages: ["suez", "panama"] }],
  [
    "--jump-range 1 --jump-time 2 --cost-per-jump 3 --max-jumps 4",
    { jumpRange: 1, jumpTime: 2, costPerJump: 3, maxJumps: 4 },
  ],
  [
    "--capital 20m --capacity 2.5K --max-units 1.1k --cargo tea=1.1k,rum=3",
    { capital: 2e7, capacity: 2500, maxUnits: 1100, cargo: { tea: 1100, rum: 3 } },
  ],
  ["--start-time 06:30 --max-time 12", { startTime: 6.5, maxTime: 12 }],
  ["--start ayr --end firth --avoid ayrs,west", { start: "Ayr", end: "Firth", avoid: ["Ayrshire", "Argyll, West"] }],
  ["--start mouth", { start: "Firth Mouth" }],
  ["--no-by-sea", { bySea: false }],
  ["--avoid mull,oban --max-volume 7", { avoid: ["Mull", "Oban"], maxVolume: 7 }],
  ["--only-goods TEA,rum --avoid-good rum", { avoidGoods: ["rum", "salt"] }],
  ["--units money=cr,Weight=t --units time=min", { units: { money: "cr", weight: "t", time: "min" } }],
])("%s", (line, overrides) => {
  expect(overridesOf(line)).toEqual(overrides);
});

test.each([
  ["--via mull", '--via: unknown port "mull"'],
  ["--only-goods tee", '--only-goods: unknown good "tee". Did you mean "tea"?'],
  ["--start Ayrshir3", 'Did you mean "Ayrshire"?'],
  ["--start firt", 'could be "Firth Mouth", "Firth Head"'],
  ["--max-leg 20m", "Give a plain number"],
  ["--max-time 20m", "hours and minutes"],
  ["--units cr", '--units: cannot read "cr"'],
  ["--units mony=cr", '--units: unknown quantity "mony". Did you mean "money"?'],
])("%s is refused", (line, message) => {
  expect(() => overridesOf(line)).toThrow(message);
});
