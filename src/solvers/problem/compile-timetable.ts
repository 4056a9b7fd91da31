import { slackFor } from "../../math/tolerance.js";
import { type Contract, type Instance, type Port, portIndexOf } from "../../model/instance.js";
import type { Resource } from "./compile-hold.js";
import type { Contracts } from "./contracts.js";
import type { OpeningHours } from "./problem.js";

export function compileHours(ports: readonly Port[]): OpeningHours {
  if (!ports.some(({ windows }) => windows)) return { firstWindow: new Int32Array(0), windows: new Float64Array(0) };
  const firstWindow = new Int32Array(ports.length + 1);
  const terms = ports.flatMap(({ windows = [{}] }, node) => {
    firstWindow[node + 1] = firstWindow[node] + windows.length;
    return windows.flatMap(({ from = 0, to = Infinity, every = 0 }) => [from, to, every]);
  });
  return { firstWindow, windows: Float64Array.from(terms) };
}

export function compileContracts(instance: Instance, portOf: Int32Array, resources: readonly Resource[]): Contracts {
  const { contracts = [] } = instance;
  const index = portIndexOf(instance);
  const nodeOf = new Map(contracts.length > 0 ? Array.from(portOf, (port, node) => [port, node]) : []);
  const nodeNamed = (name: string): number | undefined => nodeOf.get(index.get(name) as number);
  const byStep = (pair: (contract: Contract) => number[]): Float64Array => Float64Array.from(contracts.flatMap(pair));
  const required = Int32Array.from(contracts, (contract) => Number(contract.required ?? false));
  return {
    count: contracts.length,
    node: Int32Array.from(byStep(({ from, to }) => [nodeNamed(from) ?? 0, nodeNamed(to) ?? 0])),
    earliest: byStep(({ loadFrom = 0, unloadFrom = 0 }) => [loadFrom, unloadFrom]),
    latest: byStep(({ loadBy = Infinity, unloadBy = Infinity }) => [loadBy, unloadBy]).map((by) => by + slackFor(by)),
    duration: byStep(({ loadTime = 0, unloadTime = 0 }) => [loadTime, unloadTime]),
    reward: Float64Array.from(contracts, ({ from, to, reward }) =>
      nodeNamed(from) === undefined || nodeNamed(to) === undefined ? -Infinity : reward,
    ),
    collateral: Float64Array.from(contracts, ({ collateral = 0 }) => collateral),
    size: Float64Array.from(contracts.flatMap((contract) => resources.map(({ name }) => contract[name] ?? 0))),
    required,
    requiredCount: required.reduce((sum, flag) => sum + flag, 0),
  };
}
