import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const DTP = `${ROOT}dist/dtp.js`;

/** Other people's benchmark data, which may be absent. */
export const SHARED = fileURLToPath(new URL("../../../shared/", import.meta.url));
export const hasShared = existsSync(`${SHARED}bench`);

/** Its best plan buys 15 pepper in Lisbon and earns 365. */
export function twoPorts(voyage = {}) {
  return {
    version: 1,
    name: "two ports",
    voyage: { capital: 600, capacity: 40, maxTime: 100, ...voyage },
    travel: { speed: 2, costPerDistance: 1.5 },
    goods: [{ name: "pepper", weight: 2 }],
    ports: [
      { name: "Amsterdam", x: 0, y: 0, market: { pepper: { bid: 60 } } },
      { name: "Lisbon", x: 30, y: 40, fee: 10, stay: 3, market: { pepper: { ask: 25, supply: 15 } } },
    ],
  };
}

export function edited(instance, edit) {
  const copy = structuredClone(instance);
  edit(copy);
  return copy;
}

export const routeOf = (result) => result.stops.map(({ port }) => port);

/** The published cases of one kind, each an `instance` with its `best` plan or `null`. */
export function sharedCases(name) {
  const lines = readFileSync(`${SHARED}cases/${name}.jsonl`, "utf8").trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

/** The two ports, with one of the rules that some solvers refuse. */
export function twoPortsWith(rule) {
  const edits = {
    windows: ({ ports }) => Object.assign(ports[1], { windows: [{ from: 30, to: 40 }] }),
    contracts: (instance) =>
      Object.assign(instance, { contracts: [{ name: "mail", from: "Lisbon", to: "Amsterdam", reward: 7 }] }),
    regions: ({ ports, voyage }) => {
      for (const port of ports) port.region = "Europe";
      voyage.end = "Europe";
    },
  };
  return edited(twoPorts(), edits[rule]);
}
