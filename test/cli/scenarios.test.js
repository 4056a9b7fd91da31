import { expect, test } from "vitest";
import { dtp, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";

const { save } = scratch();

test("compete --restock does not call the flag idle, and points one owner to dtp fleet", () => {
  const { stdout, stderr } = dtp(["compete", save("two.json", twoPorts()), "--merchants", "2", "--restock"]);
  expect(stderr).toBe("");
  expect(stdout).toMatch(/merchant 2 +auto +365 +365 +0 .*one owner, dtp fleet/s);
});

test("replan past the time limit prints the way home, marked late", () => {
  const stops = [{ port: "Amsterdam" }, { port: "Lisbon" }, { port: "Amsterdam" }];
  const files = [save("two.json", twoPorts()), save("plan.json", { stops })];
  const { status, stdout } = dtp(["replan", ...files, "--at", "Lisbon", "--clock", "98"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/Way home +earns 365, and is late by 26\n\nThe best way home\n.*buy +15 pepper/s);
});
