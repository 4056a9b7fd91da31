import { shipInstances } from "../fleet.js";
import { InputError } from "../input-error.js";
import { type Instance, portsNamed, type Travel } from "../instance.js";
import { sailingOf } from "../travel.js";
import { figure } from "../wording.js";

/** Two full matrices of more ports would not fit the limit on a file's size. */
const MOST_WRITTEN_PORTS = 3000;

/** The same problem with its legs as matrices. Waypoints have then done their part, and are left out. */
export function withMatrices(instance: Instance): Instance {
  const { waypoints: _, ...rest } = instance;
  const { ports, voyage, fleet } = instance;
  if (ports.length > MOST_WRITTEN_PORTS) {
    const [count, most] = [ports.length, MOST_WRITTEN_PORTS].map(figure);
    throw new InputError("--matrices", `writes at most ${most} ports, and there are ${count}. Leave some out.`);
  }
  const withoutWaypoints = <T extends { avoid?: string[] }>(settings: T): T =>
    settings.avoid
      ? { ...settings, avoid: settings.avoid.filter((name) => portsNamed(instance, name).length > 0) }
      : settings;
  const written = { ...rest, voyage: withoutWaypoints(voyage), travel: matricesOf(instance) };
  if (!fleet) return written;
  const ships = shipInstances(instance);
  return {
    ...written,
    fleet: fleet.map(({ travel: _travel, ...ship }, index) => ({
      ...withoutWaypoints(ship),
      ...(sailingOf(ships[index]) !== sailingOf(instance) && { travel: matricesOf(ships[index]) }),
    })),
  };
}

function matricesOf(instance: Instance): Travel {
  const { ports } = instance;
  const sailing = sailingOf(instance);
  const time: (number | null)[][] = [];
  const cost: (number | null)[][] = [];
  for (const from of ports.keys()) {
    const row = (leg: (from: number, to: number) => number) =>
      ports.map((_, to) => leg(from, to)).map((value) => (value < Infinity ? value : null));
    time.push(row(sailing.time));
    cost.push(row(sailing.cost));
  }
  return { time, cost };
}
