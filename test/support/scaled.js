import { Dice, plain, quotesOf } from "./dice.js";

function multiply(records, fields, factor) {
  for (const record of records) {
    for (const field of fields) if (typeof record[field] === "number") record[field] *= factor;
  }
}

function scalePrices(instance, factor, good) {
  for (const quote of quotesOf(instance, good)) {
    multiply([quote], ["ask", "bid"], factor);
    multiply([...(quote.asks ?? []), ...(quote.bids ?? [])], ["price"], factor);
  }
}

/** Multiplies the `time` or the `cost` of the matrix entries and lanes that `chosen` accepts. */
function scaleLinks(instance, field, factor, chosen = () => true) {
  for (const travel of travelsOf(instance)) {
    for (const row of travel[field] ?? []) multiply([row], [...row.keys()].filter(chosen), factor);
    multiply((travel.lanes ?? []).filter(chosen), [field], factor);
  }
}

/** The voyage and each ship's own settings. */
const settingsOf = ({ voyage, fleet = [] }) => [voyage, ...fleet];
const travelsOf = ({ travel, fleet = [] }) => [travel, ...fleet.flatMap((ship) => ship.travel ?? [])];
/** The contracts and each ship's own terms. */
const termsOf = ({ contracts = [] }) =>
  contracts.flatMap((contract) => [contract, ...Object.values(contract.ships ?? {})]);
const STEP_TIMES = ["loadFrom", "loadBy", "loadTime", "unloadFrom", "unloadBy", "unloadTime"];

function scaleTravelCosts(instance, factor) {
  multiply(travelsOf(instance), ["costPerDistance", "costPerJump"], factor);
  multiply(instance.ports, ["fee"], factor);
  scaleLinks(instance, "cost", factor);
}

/** Each states an instance in another unit. */
const UNITS = {
  money(instance, factor) {
    multiply(settingsOf(instance), ["capital", "minCapital", "reserve", "profitTarget"], factor);
    multiply(termsOf(instance), ["reward", "collateral"], factor);
    scalePrices(instance, factor);
    scaleTravelCosts(instance, factor);
  },
  weight(instance, factor) {
    multiply([...settingsOf(instance), ...termsOf(instance)], ["capacity", "weight"], factor);
    for (const good of instance.goods) good.weight = (good.weight ?? 1) * factor;
  },
  volume(instance, factor) {
    multiply([...settingsOf(instance), ...instance.goods, ...termsOf(instance)], ["maxVolume", "volume"], factor);
  },
  time(instance, factor) {
    const { travel, ports } = instance;
    multiply([...settingsOf(instance), ...ports], ["startTime", "maxTime", "minLapTime", "stay"], factor);
    multiply(
      ports.flatMap(({ windows = [] }) => windows),
      ["from", "to", "every"],
      factor,
    );
    multiply(termsOf(instance), STEP_TIMES, factor);
    multiply(travelsOf(instance).slice(1), ["jumpTime"], factor);
    multiply(travelsOf(instance).slice(1), ["speed"], 1 / factor);
    if (travel.time || travel.lanes) scaleLinks(instance, "time", factor);
    else if (travel.jumpRange !== undefined) travel.jumpTime = (travel.jumpTime ?? 1) * factor;
    else travel.speed = (travel.speed ?? 1) / factor;
  },
};

/** Keeps the numbers of units small where the hold no longer does. */
function limitSupplies(instance, random, good) {
  for (const quote of quotesOf(instance, good)) {
    if (quote.ask !== undefined) quote.supply ??= 1 + random.below(4);
    for (const order of quote.asks ?? []) order.units ??= 1 + random.below(3);
  }
}

/** Each makes one part of an instance far larger or smaller than the rest. */
const OUTLIERS = {
  price(instance, factor, random, good) {
    scalePrices(instance, factor, good?.name);
    if (factor > 1 && random.chance(0.5)) instance.voyage.capital *= factor;
  },
  quote(instance, factor, { pick }) {
    const quote = pick(quotesOf(instance)) ?? {};
    const side = pick(["ask", "bid"]);
    multiply([quote, ...(quote[`${side}s`] ?? []).slice(0, 1)], [side, "price"], factor);
  },
  capital({ voyage }, factor, random) {
    const more = voyage.capital * factor;
    voyage.capital += more;
    if (random.chance(0.4)) voyage.reserve = (voyage.reserve ?? 0) + more;
  },
  weight(instance, factor, random, good) {
    if (!good) return;
    good.weight = (good.weight ?? 1) * factor;
    const isAboard = settingsOf(instance).some(({ cargo }) => cargo?.[good.name]);
    if (factor > 1 && (isAboard || random.chance(0.6))) multiply(settingsOf(instance), ["capacity"], factor);
    limitSupplies(instance, random);
  },
  capacity(instance, factor, random) {
    instance.voyage.capacity *= Math.max(1, factor);
    limitSupplies(instance, random);
  },
  legCost(instance, factor, random) {
    scaleLinks(instance, "cost", factor, () => random.chance(0.2));
    if (random.chance(0.5)) multiply([random.pick(instance.ports)], ["fee"], factor);
  },
  travelCosts: scaleTravelCosts,
  legTime(instance, factor, random) {
    const { voyage } = instance;
    // Without a limit on stops, only time keeps the routes short.
    if (voyage.maxVisits === "*") voyage.maxStops ??= 3;
    scaleLinks(instance, "time", factor, () => random.chance(0.2));
    if (random.chance(0.5)) multiply([random.pick(instance.ports)], ["stay"], factor);
    if (factor > 1 && random.chance(0.5)) multiply([voyage], ["maxTime"], factor);
  },
};

const CONTRACT_OUTLIERS = {
  reward({ contracts }, factor, { pick }) {
    pick(contracts).reward *= factor;
  },
  collateral(instance, factor, { pick }) {
    const more = instance.voyage.capital * factor;
    multiply(settingsOf(instance), ["capital"], 1 + factor);
    const contract = pick(instance.contracts);
    contract.collateral = (contract.collateral ?? 0) + more;
  },
};

/**
 * A variant of a tiny instance or loop whose money, weight, volume and time are multiplied by 1e-6 to 1e12: `together`,
 * as by a change of units, or `mixed`, with one to three parts far from the rest. By default the seed chooses.
 */
export function scaled(instance, seed, kind) {
  const random = new Dice(seed + 2 ** 32);
  const variant = plain(instance);
  const power = () => 10 ** (random.below(19) - 6);
  // With a power of ten, sums of a large and a small part would lie exactly on the edge of the tolerance.
  const oddFactor = () => Number((10 ** (18 * random.next() - 6)).toPrecision(5));
  if ((kind ?? random.pick(["together", "mixed", "mixed"])) === "together") {
    for (const restate of Object.values(UNITS))
      if (random.chance(0.8)) restate(variant, random.pick([power, oddFactor])());
  } else {
    const outliers = Object.values({ ...OUTLIERS, ...(variant.contracts?.length && CONTRACT_OUTLIERS) });
    const chosen = new Set(Array.from({ length: 1 + random.below(3) }, () => random.pick(outliers)));
    for (const distort of chosen) distort(variant, oddFactor(), random, random.pick(variant.goods));
  }
  // The times of lanes are added up to nine decimals.
  for (const lane of variant.travel.lanes ?? []) lane.time = Number(lane.time.toFixed(9));
  return plain(variant);
}
