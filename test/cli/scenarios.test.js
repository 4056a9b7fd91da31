import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dtp, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";

const folder = scratch();
const saved = (name, data) => {
  writeFileSync(join(folder, name), JSON.stringify(data));
  return join(folder, name);
};

test("compete --restock does not call the flag idle, and points one owner to dtp fleet", () => {
  const { stdout, stderr } = dtp(["compete", saved("two.json", twoPorts()), "--merchants", "2", "--restock"]);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/merchant 2 +auto +365 +365 +0 .*one owner, dtp fleet/s);
});

test("replan past the time limit prints the way home, marked late", () => {
  const stops = [{ port: "Amsterdam" }, { port: "Lisbon" }, { port: "Amsterdam" }];
  const files = [saved("two.json", twoPorts()), saved("plan.json", { stops })];
  const { status, stdout } = dtp(["replan", ...files, "--at", "Lisbon", "--clock", "98"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/Way home +earns 365, and is late by 26\n\nThe best way home\n.*buy +15 pepper/s);
});
