import { get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { startPlanner } from "../support/browser.js";
import { scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";

const { save } = scratch();

test("the page gets the reader's warnings without the folders of this machine", async () => {
  const served = await startPlanner(
    save("prices.csv", "port,good,ask,bid,colour\nHull,wool,10,,red\nGhent,wool,,18,blue"),
  );
  onTestFinished(served.stop);
  const { name, warnings } = await (await fetch(`${served.url}input.json`)).json();
  expect([name, warnings[0]]).toEqual(["prices.csv", expect.stringMatching(/^prices.csv: .*"colour"/)]);
});

test("the server gives out only the page and its input, and only under its own name", async () => {
  const served = await startPlanner(save("served.json", twoPorts()));
  onTestFinished(served.stop);
  const status = (path, headers) =>
    new Promise((resolve) => get(served.url, { path, headers }, (response) => resolve(response.resume().statusCode)));
  const paths = ["/", "/input.json", "/../dtp.js", "/%2e%2e/dtp.js", "/package.json"];
  expect(await Promise.all(paths.map((path) => status(path)))).toEqual([200, 200, 404, 404, 404]);
  expect(await status("/input.json", { host: "localhost.example.invalid" })).toBe(403);
});
