import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { dtp, dtpHere, scratch } from "../support/cli.js";
import { DTP, routeOf, twoPorts } from "../support/instances.js";

const { save } = scratch();
const file = save("two.json", twoPorts());
const renamed = (name) =>
  save("renamed.json", JSON.stringify(twoPorts()).replace(/"(Lisbon|pepper)"/g, JSON.stringify(name)));

test("solve prints an itinerary", () => {
  const { status, stdout, stderr } = dtp(["solve", file]);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/1 +Lisbon +buy +15 pepper at 25 +140 +30 +28\n/);
  expect(stdout).toContain("Profit  365 (capital 600 → 965)");
});

test("a plan passes check, and fails it under other settings", () => {
  const plan = dtp(["solve", "-", "--json"], JSON.stringify(twoPorts())).stdout;
  expect(dtp(["check", file, "-"], plan)).toMatchObject({ status: 0, stdout: expect.stringContaining("Profit 365") });
  const failed = dtp(["check", file, "-", "--capacity", "20", "--max-time", "30"], plan);
  expect(failed.status).toBe(1);
  expect(failed.stdout).toContain("stop 1 (Lisbon): the load is 30, and the capacity is 20");
  expect(dtp(["check", file, "-", "--max-stops", "0", "--json"], plan).json().violations[0].rule).toBe("max-stops");
});

test("no plan is exit 1", async () => {
  const { status, stdout } = await dtpHere(["solve", file, "--visit-all", "--max-time", "5"]);
  expect(status).toBe(1);
  expect(stdout).toContain("No plan is possible");
});

test("every setting is a flag", async () => {
  const flags = `--capital 1 --capacity 9 --start Lisbon --end * --max-time 3 --max-stops 4 --min-capital 5 --reserve 6
    --profit-target -7 --cargo pepper=2 --via Lisbon --avoid Amsterdam --visit-all --speed 8 --cost-per-distance 9 --max-leg 10`;
  const { voyage, travel } = (await dtpHere(["convert", file, ...flags.split(/\s+/)])).json();
  expect(travel).toEqual({ speed: 8, costPerDistance: 9, maxLeg: 10 });
  expect(voyage).toEqual({
    ...{ capital: 1, capacity: 9, start: "Lisbon", end: "*", maxTime: 3, maxStops: 4, minCapital: 5, reserve: 6 },
    ...{ profitTarget: -7, cargo: { pepper: 2 }, via: ["Lisbon"], avoid: ["Amsterdam"], visitAll: true },
  });
});

test("a name with a comma works in lists", async () => {
  const name = "Portland, Oregon";
  const flags = ["--route", `Amsterdam, ${name},Amsterdam`, "--via", name, "--cargo", `${name}=1`];
  expect(routeOf((await dtpHere(["solve", renamed(name), "--json", ...flags])).json())).toEqual([
    "Amsterdam",
    name,
    "Amsterdam",
  ]);
});

test("control characters in names never reach the terminal", async () => {
  const name = "a\x1b[2J\x9b\r\nb";
  for (const flags of [[], ["--json"], ["--via", "a"], ["--explain", "--format", "markdown"]]) {
    const { stdout, stderr } = await dtpHere(["solve", renamed(name), ...flags]);
    expect(stdout + stderr).toContain("u001b");
    expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
});

test.each([
  [["solve", "missing.json"], "missing.json: no such file"],
  [["solve", file, "--max-tim", "3"], "Did you mean --max-time?"],
  [["solve", file, "--capital", "1,000"], "Give a plain number"],
  [["solve", file, "--capital", "-3"], "--capital: expected a number of 0 or more"],
  [["solve", file, "--start", "Lisbn"], '--start: unknown port "Lisbn". Did you mean "Lisbon"?'],
  [["solve", file, "--route", "Amsterdam,Lisbn"], '--route: unknown port "Lisbn"'],
  [["solve", file, "--cargo", "pepper"], "--cargo: cannot read"],
  [["solve", file, "--solver", "serch"], '--solver: unknown solver "serch". Did you mean "search"?'],
  [["solve", file, "--seconds", "0"], "--seconds: expected a number above 0"],
  [
    ["solve", save("poor.json", twoPorts({ capital: undefined }))],
    "poor.json: voyage.capital is missing. Add it to the input, or pass --capital.",
  ],
  [["check", file, save("plan.json", { stops: [{ port: 1 }] })], "plan.json: stops[0].port: expected text"],
  [["solve", file, "--via", "s"], '--via: "s" could be "Amsterdam", "Lisbon"'],
  [["solve", file, "--why-not", "pepper", "--route", "Amsterdam,Amsterdam"], "--why-not: compares routes"],
  [["slove"], "Did you mean solve?"],
  [[], "Usage"],
])("bad usage %# is exit 2, with a message and no stack", async (args, message) => {
  const { status, stdout, stderr } = await dtpHere(args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([["solve"], ["fleet", "--ships", "3"]])("Ctrl-C prints the best plan so far of %s", async (...command) => {
  const large = save("large.json", generate({ family: "spatial", ports: 200, goods: 20 }));
  // Progress is drawn only on a terminal, and its first line shows that the solve is under way.
  const terminal = ["--import", "data:text/javascript,process.stderr.isTTY=true"];
  const child = spawn(process.execPath, [...terminal, DTP, ...command, large, "--json", "--seconds", "1000"], {
    env: { TERM: "xterm" },
  });
  const output = child.stdout.toArray();
  expect(String(await once(child.stderr, "data"))).toContain("profit");
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(0);
  expect(JSON.parse((await output).join("")).status).toBe("feasible");
});

test("--why-not adds its answer to the text and the JSON", async () => {
  const bergen = { name: "Bergen", x: 0, y: 0, fee: 7 };
  const args = [
    "solve",
    save("three.json", { ...twoPorts(), ports: [...twoPorts().ports, bergen] }),
    "--why-not",
    "berg",
  ];
  expect((await dtpHere(args)).stdout).toMatch(/With it +358, which is 7 less \(proved\).*With Bergen\nStop/s);
  expect((await dtpHere([...args, "--json"])).json().whyNot).toMatchObject({ port: "Bergen", profit: 358 });
});

test("replan is told by --stop which call at a port is meant", async () => {
  const input = save("shuttle.json", twoPorts({ maxVisits: 3, maxTime: undefined }));
  const stops = ["Amsterdam", "Lisbon", "Amsterdam", "Lisbon", "Amsterdam"].map((port) => ({ port }));
  const args = ["replan", input, save("idle.json", { stops }), "--at", "Lisbon", "--json"];
  expect((await dtpHere(args)).status).toBe(2);
  const { stops: replanned } = (await dtpHere([...args, "--stop", "3"])).json();
  expect(replanned.findIndex(({ buy }) => buy.pepper > 0)).toBe(3);
});
