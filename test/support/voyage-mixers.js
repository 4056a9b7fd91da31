// The rules of voyages that loops do not know. A mixer here may make an instance invalid, and another is then drawn.

function someWindow({ amount, pick, maybe, chance }, startTime) {
  if (chance(0.35)) {
    const from = amount(8);
    return { from: maybe(0.9, () => from), to: from + amount(4), every: 2 + amount(10) };
  }
  const from = pick([0, startTime, startTime]) + amount(pick([3, 12]));
  return { from: maybe(0.75, () => from), to: maybe(0.8, () => from + amount(pick([2, 8, 15]))) };
}

function stepTerms(action, { amount, maybe }, earliest) {
  const from = maybe(0.3, () => earliest + amount(8));
  return {
    [`${action}From`]: from,
    [`${action}By`]: maybe(0.35, () => (from ?? earliest) + amount(14)),
    [`${action}Time`]: maybe(0.4, () => amount(3)),
  };
}

export const VOYAGE_MIXERS = {
  regions({ voyage, ports }, { pick, maybe, chance }) {
    // A system may have a port's name, and the port then wins.
    const groups = ["north", "south", "north", "south", ports[0].name];
    for (const port of ports)
      Object.assign(port, { system: maybe(0.6, () => pick(groups)), region: maybe(0.4, () => pick(groups)) });
    if (chance(0.7)) Object.assign(voyage, { start: pick(groups), within: undefined });
    if (chance(0.5)) voyage.end = pick(groups);
    if (chance(0.2)) voyage.avoid = [pick(groups)];
  },
  startTime({ voyage }, { amount, pick }) {
    voyage.startTime = pick([0, 0, 0, 1000]) + amount(12);
  },
  windows({ voyage, ports }, random) {
    const { startTime = 0 } = voyage;
    for (const port of ports.filter((_, index) => random.chance(index === 0 ? 0.35 : 0.75))) {
      const length = random.chance(0.03) ? 0 : random.pick([1, 1, 1, 2, 2, 3]);
      port.windows = Array.from({ length }, () => someWindow(random, startTime));
    }
    if (voyage.maxTime !== undefined && voyage.maxStops !== undefined) voyage.maxTime *= 1.5;
  },
  contracts(instance, random, scale) {
    const { pick, maybe, amount, chance } = random;
    const { voyage, ports } = instance;
    const { startTime = 0 } = voyage;
    if (ports.length < 2) return;
    instance.contracts = Array.from({ length: 1 + random.below(4) }, (_, index) => {
      const from = pick(ports);
      return {
        name: `c${index}`,
        from: from.name,
        to: pick(ports.filter((port) => port !== from)).name,
        reward: amount(30 * scale),
        weight: maybe(0.85, () => pick([0.7, 1, 1.4, 2, 3, amount(5)]) * scale),
        volume: maybe(0.5, () => pick([0.1, 1, 2, amount(3)]) * scale),
        collateral: maybe(0.4, () => amount(voyage.capital * 1.2)),
        required: maybe(0.07, () => true),
        ...stepTerms("load", random, startTime),
        ...stepTerms("unload", random, startTime + 3),
      };
    });
    if (voyage.maxTime !== undefined && voyage.maxStops !== undefined) voyage.maxTime *= 1.5;
    if (!chance(0.2)) return;
    for (const port of ports) port.market = {};
    Object.assign(voyage, { cargo: undefined, avoidGoods: undefined });
    instance.goods = [];
  },
};

function ownTravel({ travel }, { amount, maybe }) {
  if (travel.time) return { time: travel.time.map((row) => row.map((time) => (time === null ? null : amount(8)))) };
  if (travel.lanes) return { lanes: travel.lanes.map((lane) => ({ ...lane, cost: amount(3) })) };
  if (travel.jumpRange) return { jumpRange: 2 + amount(3), jumpTime: maybe(0.5, () => 0.5 + amount(3)) };
  return { speed: 0.5 + amount(2), costPerDistance: maybe(0.5, () => amount(1)) };
}

export function addFleet(instance, random, scale) {
  const { pick, maybe, amount, chance } = random;
  const { voyage, ports, goods, contracts = [] } = instance;
  const names = ["Anna", "Berta", "Clara"].slice(0, pick([1, 2, 2, 2, 2, 2, 3, 3, 3]));
  const mostStops = names.length < 3 ? 3 : 2;
  voyage.maxStops = Math.min(voyage.maxStops ?? mostStops, mostStops);
  const places = ports.flatMap(({ name, system = name }) => [name, name, system]);
  const overrides = {
    capital: () => amount(pick([8, 25, 100]) * scale),
    capacity: () => pick([2.1, 3, 4, amount(6)]) * scale,
    maxVolume: () => (1 + amount(4)) * scale,
    start: () => pick([...places, "*"]),
    end: () => pick([...places, "*"]),
    startTime: () => (voyage.startTime ?? 0) + amount(6),
    maxTime: () => 4 + amount(20),
    maxStops: () => random.below(mostStops + 1),
    reserve: () => amount(8),
    minCapital: () => amount(15),
    cargo: () => Object.fromEntries(goods.map(({ name }) => [name, random.below(2 * scale + 1)])),
    avoid: () => (chance(0.3) ? [] : [pick(places)]),
    avoidGoods: () => goods.filter(() => chance(0.4)).map(({ name }) => name),
    travel: () => ownTravel(instance, random),
  };
  const odds = pick([0, 0.1, 0.2, 0.3]);
  instance.fleet = names.map((name) => ({
    name,
    ...Object.fromEntries(Object.entries(overrides).map(([setting, make]) => [setting, maybe(odds, make)])),
  }));
  const time = () => maybe(0.3, () => amount(3));
  const terms = () => ({ reward: maybe(0.4, () => amount(30 * scale)), loadTime: time(), unloadTime: time() });
  for (const contract of contracts.filter(() => chance(0.3)))
    contract.ships = Object.fromEntries(names.filter(() => chance(0.65)).map((name) => [name, terms()]));
}
