import { describe, expect, test } from "vitest";
import { amount } from "../../src/model/expect.js";
import { sailingOf } from "../../src/model/travel.js";
import { validateFleetInstance } from "../../src/model/validate.js";
import { COLUMNS } from "../../web/sheets/columns.js";
import { withEntries, withoutRow } from "../../web/sheets/editing.js";
import { numberOrText, problemWith, textOf } from "../../web/sheets/entry.js";
import { faultsIn } from "../../web/sheets/faults.js";
import { sheetsOf } from "../../web/sheets/from-instance.js";
import { hasHeaders, pastedCells, rowsFor } from "../../web/sheets/pasting.js";
import { contractsAndFleetOf, legsOf, marketsOf } from "../../web/sheets/to-instance.js";
import { formOf } from "../../web/sheets/travel-form.js";
import { tinyFleet, tinyInstance } from "../support/arbitraries.js";
import { twoPorts } from "../support/instances.js";

/** The sheets of the two ports after some edits, each a function from sheets to a change. */
function sheetsAfter(...edits) {
  const instance = twoPorts();
  const changed = {};
  for (const edit of edits) Object.assign(changed, edit(sheetsOf(instance, { ...changed })).sheets);
  return sheetsOf(instance, changed);
}

const typing = (sheet, row, cells) => (sheets) => {
  const columnOf = (name) => COLUMNS[sheet].find(({ field }) => field === name);
  const entries = Object.entries(cells).map(([field, text]) => ({ row, column: columnOf(field), text }));
  return withEntries(sheets, sheet, entries);
};

const names = (rows) => rows.map(({ name }) => name);
const places = (faults) => faults.map(({ sheet, row, field }) => `${sheet} ${row} ${field}`);

test("an instance of any rules comes back from its sheets with the same markets, hours, legs, contracts and ships", () => {
  const legs = (instance) => {
    const { time, cost } = sailingOf(instance);
    const ports = [...instance.ports.keys()];
    return ports.flatMap((from) => ports.filter((to) => to !== from).map((to) => [time(from, to), cost(from, to)]));
  };
  const withoutEmptyBooks = ({ ports }) =>
    JSON.parse(JSON.stringify(ports, (_, value) => (Array.isArray(value) && value.length === 0 ? undefined : value)));
  for (let seed = 0; seed < 150; seed++) {
    const instance = validateFleetInstance(
      seed % 3 ? tinyInstance(seed, { rules: "all", also: "some" }) : tinyFleet(seed),
    );
    const sheets = sheetsOf(instance, {});
    const form = formOf(instance) === "none" ? "direct" : formOf(instance);
    const markets = marketsOf(sheets);
    const travel = { ...instance.travel, ...legsOf(sheets, form, markets.ports) };
    const again = validateFleetInstance({ ...instance, ...markets, ...contractsAndFleetOf(sheets), travel });
    expect(faultsIn(sheets, formOf(instance))).toEqual([]);
    expect([withoutEmptyBooks(again), again.goods]).toEqual([withoutEmptyBooks(instance), instance.goods]);
    expect([again.contracts ?? [], again.fleet]).toEqual([instance.contracts ?? [], instance.fleet]);
    expect(legs(again)).toEqual(legs(instance));
  }
});

describe("an edit", () => {
  test("adds the port and the good that a new price names, in the spelling that is there", () => {
    const sheets = sheetsAfter(
      typing("prices", 2, { port: " LISBON ", good: "tea", ask: "3" }),
      typing("prices", 3, { port: "Goa", good: "Tea" }),
    );
    expect([names(sheets.ports), names(sheets.goods)]).toEqual([
      ["Amsterdam", "Lisbon", "Goa"],
      ["pepper", "tea"],
    ]);
    expect(marketsOf(sheets).ports[1].market.tea).toEqual({ ask: 3 });
  });

  test("leaves no trace of a mended slip, but keeps a port of which more is known", () => {
    expect(
      names(sheetsAfter(typing("prices", 2, { port: "Gao" }), typing("prices", 2, { port: "Goa" })).ports),
    ).toEqual(["Amsterdam", "Lisbon", "Goa"]);
    expect(names(sheetsAfter((sheets) => withoutRow(sheets, "prices", 1)).ports)).toEqual(["Amsterdam", "Lisbon"]);
  });

  test("takes a port's prices along when it is renamed or removed", () => {
    expect(sheetsAfter(typing("ports", 1, { name: "Porto" })).prices.map(({ port }) => port)).toEqual([
      "Amsterdam",
      "Porto",
    ]);
    expect(sheetsAfter((sheets) => withoutRow(sheets, "ports", 1)).prices.map(({ port }) => port)).toEqual([
      "Amsterdam",
    ]);
  });
});

test.each([
  ["text for a price", typing("prices", 1, { ask: "cheap" }), ["prices 1 ask"]],
  ["a negative supply", typing("prices", 1, { supply: "-1" }), ["prices 1 supply"]],
  ["a price of no good", typing("prices", 2, { port: "Lisbon", ask: "4" }), ["prices 2 good"]],
  ["a second quote", typing("prices", 2, { port: "Lisbon", good: "pepper", ask: "4" }), ["prices 2 good"]],
  ["a port without a position", typing("prices", 2, { port: "Goa" }), ["ports 2 x", "ports 2 y"]],
  ["a name that is taken", typing("ports", 1, { name: "Amsterdam" }), ["prices 1 port", "ports 1 name"]],
  ["a tax of 500%", typing("ports", 0, { salesTax: "5" }), ["ports 0 salesTax"]],
  ["hours that end before they begin", typing("windows", 0, { port: "Lisbon", from: "22", to: "6" }), ["windows 0 to"]],
  [
    "a contract to where it is",
    typing("contracts", 0, { name: "mail", from: "Lisbon", to: "Lisbon", reward: "1" }),
    ["contracts 0 to"],
  ],
  ["a ship from no port", typing("fleet", 0, { name: "Anna", start: "Lisbn" }), ["fleet 0 start"]],
  ["an order of no side", typing("orders", 0, { port: "Lisbon", good: "tea", price: "1" }), ["orders 0 side"]],
])("%s is marked", (_, edit, expected) => {
  expect(places(faultsIn(sheetsAfter(edit), "direct"))).toEqual(expected);
});

test("an entry is a number only where it can mean no other", () => {
  const entries = ["12", " 1 200,5 ", "1,200,000", "1,250", "119\t40\t50", "5%", ""];
  expect(entries.map((text) => numberOrText(text, "number", "unknown"))).toEqual([
    12,
    1200.5,
    1_200_000,
    "1,250",
    "119\t40\t50",
    "5%",
    undefined,
  ]);
  const times = ["06:30", "06:20+1"].map((text) => textOf(numberOrText(text, "time"), "time"));
  expect(times).toEqual(["6.5", "30:20"]);
  expect(numberOrText("7%", "share")).toBe(0.07);
  expect(problemWith("1,250", amount)).toBe('"1,250" can be read in two ways. Write 1250 or 1.25.');
});

test("pasted cells keep their empty ones and their quotes, and a header is told from figures", () => {
  const cells = pastedCells('Goa\t"5"" nails"\t\t7\r\n"Two\nlines"\ttea\t3\t\r\n');
  expect(cells).toEqual([
    ["Goa", '5" nails', "", "7"],
    ["Two\nlines", "tea", "3", ""],
  ]);
  expect([hasHeaders(cells), hasHeaders([["port", "good", "ask"], ...cells])]).toEqual([false, true]);
});

test("pasted rows go to the rows of their names, and else on from the focus", () => {
  const rowsOf = (text) =>
    rowsFor(pastedCells(text), COLUMNS.ports[0], sheetsAfter().ports, (down) => down).map(({ row }) => row);
  expect([rowsOf("Goa\t1\nLISBON\t2\namsterdam\t3"), rowsOf("Goa\t1\nDelft\t2")]).toEqual([
    [2, 1, 0],
    [0, 1],
  ]);
});
