// Opening hours and contracts for a random instance, on the scale of its time limit.
import type { Contract, Instance } from "../model/instance.js";
import { type Draw, rounded } from "./draw.js";
import { distance } from "./maps.js";

const OPENINGS_PER_VOYAGE = 4;
/** A contract goes to the nearest of up to so many ports, so that some are short even on a large map. */
const MOST_DESTINATIONS_DRAWN = 12;

/** How long a voyage lasts. Where only its calls are limited, this is a guess. */
function horizonOf({ voyage }: Instance): number {
  return voyage.maxTime ?? 80 * (voyage.maxStops ?? 1);
}

/** Each port but the first is open for a part of every period. */
export function withWindows(instance: Instance, draw: Draw): Instance {
  const every = Math.ceil(horizonOf(instance) / OPENINGS_PER_VOYAGE);
  const ports = instance.ports.map((port, at) => {
    const from = draw(0, every, 1);
    return at === 0 ? port : { ...port, windows: [{ from, to: rounded(from + draw(0.3, 0.7) * every, 1), every }] };
  });
  return { ...instance, ports };
}

/** Contracts that pay about as well as trade for the room and time they take. Half have deadlines, and a third collateral. */
export function withContracts(instance: Instance, count: number, draw: Draw): Instance {
  const { ports, travel, voyage } = instance;
  const horizon = horizonOf(instance);
  const below = (limit: number): number => draw(0, 2 ** 30, 0) % limit;
  const contracts = Array.from({ length: count }, (_, index): Contract => {
    const from = below(ports.length);
    const lengthTo = (to: number): number => travel.time?.[from][to] ?? distance(ports[from], ports[to]);
    const others = Array.from(
      { length: 1 + below(MOST_DESTINATIONS_DRAWN) },
      () => (from + 1 + below(ports.length - 1)) % ports.length,
    );
    const to = others.reduce((nearest, other) => (lengthTo(other) < lengthTo(nearest) ? other : nearest));
    const [share, bulk] = [draw(0.05, 0.5), draw(0.5, 2)];
    const reward = Math.round(draw(0.6, 1.4) * share * (500 + 15 * lengthTo(to)));
    const loadFrom = draw(0, 0.6 * horizon, 0);
    const loadBy = loadFrom + draw(0.15 * horizon, 0.35 * horizon, 0);
    return {
      name: `c${index}`,
      from: ports[from].name,
      to: ports[to].name,
      reward,
      weight: Math.ceil(share * voyage.capacity),
      ...(voyage.maxVolume !== undefined && { volume: Math.ceil(share * bulk * voyage.maxVolume) }),
      ...(index % 3 === 2 && { collateral: 2 * reward }),
      ...(index % 2 === 1 && { loadFrom, loadBy, unloadBy: loadBy + Math.ceil(draw(1, 2) * lengthTo(to)) }),
    };
  });
  return { ...instance, contracts };
}
