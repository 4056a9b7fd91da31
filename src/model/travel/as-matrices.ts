import { InputError } from "../input-error.js";
import { type Instance, indexByName } from "../instance.js";
import { sailingOf } from "../travel.js";
import { figure } from "../wording.js";

/** Two full matrices of more ports would not fit the limit on a file's size. */
const MOST_WRITTEN_PORTS = 3000;

/** The same problem with its legs as matrices. Waypoints have then done their part, and are left out. */
export function withMatrices(instance: Instance): Instance {
  const { waypoints: _, ...rest } = instance;
  const { ports, voyage } = instance;
  if (ports.length > MOST_WRITTEN_PORTS) {
    const [count, most] = [ports.length, MOST_WRITTEN_PORTS].map(figure);
    throw new InputError("--matrices", `writes at most ${most} ports, and there are ${count}. Leave some out.`);
  }
  const sailing = sailingOf(instance);
  const time: (number | null)[][] = [];
  const cost: (number | null)[][] = [];
  for (const from of ports.keys()) {
    const row = (leg: (from: number, to: number) => number) =>
      ports.map((_, to) => leg(from, to)).map((value) => (value < Infinity ? value : null));
    time.push(row(sailing.time));
    cost.push(row(sailing.cost));
  }
  const isPort = indexByName(ports);
  const avoid = voyage.avoid?.filter((name) => isPort.has(name));
  return { ...rest, voyage: avoid ? { ...voyage, avoid } : voyage, travel: { time, cost } };
}
