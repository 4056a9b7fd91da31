import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { afterAll, expect, test } from "vitest";
import { generate } from "../../dist/node.js";
import { linesOf } from "../../src/node/serve/lines.js";
import { withWarmThreads } from "../../src/node/serve/warm-threads.js";
import { dtp } from "../support/cli.js";
import { DTP, twoPorts } from "../support/instances.js";

function startServer(...flags) {
  const child = spawn(process.execPath, [DTP, "serve", ...flags]);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const send = (request) =>
    child.stdin.write(
      typeof request === "string" || request instanceof Buffer ? request : `${JSON.stringify(request)}\n`,
    );
  const next = async () => JSON.parse((await lines.next()).value);
  const ask = (request) => {
    send(request);
    return next();
  };
  return { child, send, next, ask };
}

const { child, send, next, ask } = startServer("--max-line", "1");
afterAll(() => child.kill());

const instance = twoPorts();
const endless = {
  instance: generate({ family: "spatial", ports: 120, goods: 8 }),
  options: { solver: "search", seconds: 600 },
};

test("it solves and checks voyages, loops and fleets", async () => {
  const fleet = { instance, overrides: { ships: 2 } };
  for (const [command, about] of [
    ["solve", { instance }],
    ["loop", { instance }],
    ["fleet", fleet],
  ]) {
    const { id, result } = await ask({ id: command, command, ...about, options: { iterations: 2000 } });
    expect([id, result.profit]).toEqual([command, 365]);
    expect((await ask({ command: "check", ...about, plan: result })).result).toMatchObject({
      valid: true,
      profit: 365,
    });
  }
});

test.each([
  ['{"id": 7, "command": }\n', 7, /^line \d+, column 22$/],
  ["[1]\n", null, /^line \d+$/],
  ["\n", null, /^line \d+$/],
  [Buffer.from('{"id": "a", "name": "\xe9"}\n', "latin1"), "a", /^line \d+$/],
  [`{"id": 8, "name": "${"x".repeat(1e6)}"}\n`, 8, /^line \d+$/],
  [{ id: [1], command: "slove" }, [1], /^command$/],
  [{ id: 1, command: "solve", instance: twoPorts({ capital: -1 }) }, 1, /^voyage.capital$/],
  [{ id: 1, command: "solve", instance, options: { seconds: "1" } }, 1, /^seconds$/],
  [{ id: 1, command: "solve", instance, overrides: { capitol: 1 } }, 1, /^overrides$/],
  [{ id: 1, command: "solve", instance, overrides: { ships: 2 } }, 1, /^fleet$/],
  [{ id: 1, command: "solve", instance: "nothing" }, 1, /^instance$/],
  [{ id: 1, command: "check", instance }, 1, /^plan$/],
])("bad line %# gets an error with its place, and the server goes on", async (line, id, place) => {
  expect(await ask(line)).toEqual({
    id,
    error: { message: expect.not.stringContaining("defect"), place: expect.stringMatching(place) },
  });
  expect((await ask({ command: "solve", instance })).result.profit).toBe(365);
});

test("a kept instance takes newer prices, unless they are bad, until it is forgotten", async () => {
  const profit = async (overrides) => (await ask({ command: "solve", instance: "mine", overrides })).result?.profit;
  const update = (prices) => ask({ command: "update", name: "mine", prices });
  await ask({ command: "keep", name: "mine", instance });
  expect([await profit(), await profit({ capacity: 20 })]).toEqual([365, 190]);
  await update({ Amsterdam: { pepper: { bid: 70 } } });
  expect((await update({ Lisbon: { pepper: { ask: 1 } }, Amsterdam: { salt: { bid: 1 } } })).error.message).toContain(
    'unknown good "salt"',
  );
  expect(await profit()).toBe(515);
  await update({ Lisbon: { pepper: null } });
  expect(await profit()).toBe(0);
  await ask({ command: "forget", name: "mine" });
  expect(await profit()).toBeUndefined();
});

test("a kept instance loses a contract that its last plan carried", async () => {
  const contracts = [{ name: "mail", from: "Amsterdam", to: "Lisbon", reward: 50 }];
  const profitOf = async (command, overrides) => (await ask({ command, instance: "post", overrides })).result.profit;
  const profits = async () => [await profitOf("solve"), await profitOf("fleet", { ships: 2 })];
  await ask({ command: "keep", name: "post", instance: { ...instance, contracts } });
  expect(await profits()).toEqual([415, 415]);
  await ask({ command: "update", name: "post", contracts: [] });
  expect([...(await profits()), await profitOf("fleet", { ships: 3 })]).toEqual([365, 365, 365]);
});

test("an instance that suits only a loop can be kept", async () => {
  const ports = [{ name: "Fort", x: 1, y: 1 }, ...instance.ports];
  await ask({ command: "keep", name: "round", instance: { ...twoPorts({ avoid: ["Fort"] }), ports } });
  expect((await ask({ command: "loop", instance: "round" })).result.profit).toBe(365);
});

test("the next solve of a kept instance starts from the last plan", async () => {
  const profit = async (instance, options) => (await ask({ command: "solve", instance, options })).result.profit;
  await ask({ command: "keep", name: "large", instance: endless.instance });
  const best = await profit("large", { iterations: 20_000, threads: 1 });
  expect(await profit(endless.instance, { solver: "greedy" })).toBeLessThan(best);
  expect(await profit("large", { solver: "greedy" })).toBeGreaterThanOrEqual(best);
});

test("warm threads give the plans that new ones do", async () => {
  const flags = ["--solver", "search", "--iterations", "3000", "--threads", "2", "--json"];
  const options = { solver: "search", iterations: 3000, threads: 2 };
  const { stops } = dtp(["solve", "-", ...flags], JSON.stringify(endless.instance)).json();
  for (let round = 0; round < 2; round++)
    expect((await ask({ command: "solve", ...endless, options })).result.stops).toEqual(stops);
});

test("a request that is cancelled gives its best plan so far, or an error if it had not begun", async () => {
  const { progress } = await ask({ id: "a", command: "solve", ...endless, progress: true });
  expect(progress).toHaveProperty("seconds");
  send({ id: "b", command: "solve", ...endless });
  for (const request of ["b", "c", "a"]) send({ id: `stop ${request}`, command: "cancel", request });
  const answers = {};
  while (!answers.b) {
    const { id, progress, ...answer } = await next();
    if (!progress) answers[id] = answer;
  }
  expect(answers).toMatchObject({
    "stop a": { result: { cancelled: true } },
    "stop c": { result: { cancelled: false } },
    a: { result: { status: "feasible" } },
    b: { error: { message: "the request was cancelled before it began." } },
  });
});

test("it answers all that it has read, and ends with its input", () => {
  const line = (id) => JSON.stringify({ id, command: "solve", instance });
  const { status, stdout } = dtp(["serve"], `\ufeff${line(1)}\r\n${line(2)}`);
  expect([
    status,
    ...stdout
      .trim()
      .split("\n")
      .map((text) => JSON.parse(text).id),
  ]).toEqual([0, 1, 2]);
});

test("it ends in the middle of a solve once its client is gone", async () => {
  const server = startServer();
  await server.ask({ command: "solve", instance });
  server.send({ command: "solve", ...endless });
  server.child.stdin.end();
  server.child.stdout.destroy();
  expect(await once(server.child, "exit")).toEqual([0, null]);
});

test("lines are found across chunks, and of one that is too long only the beginning is kept", async () => {
  const lines = [];
  for await (const { bytes, isCut } of linesOf(
    ["a", "b\nc\nlo", "ng", "er", "\nd"].map((text) => Buffer.from(text)),
    4,
  ))
    lines.push(`${bytes}${isCut ? "…" : ""}`);
  expect(lines).toEqual(["ab", "c", "lo…", "d"]);
});

test("a thread is lent again once it is idle, and stopped if it has failed", async () => {
  const made = [];
  const startThread = () => {
    const thread = { ask: (answer) => answer, close: () => made.splice(made.indexOf(thread), 1) };
    return made[made.push(thread) - 1];
  };
  const platform = withWarmThreads({ startThread });
  const use = async (answer) => {
    const thread = platform.startThread();
    await thread.ask(answer).catch(() => {});
    thread.close();
    return made.length;
  };
  expect([await use(Promise.resolve()), await use(Promise.resolve()), await use(Promise.reject())]).toEqual([1, 1, 0]);
});
