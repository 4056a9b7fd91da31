import { fleetOf, shipInstances } from "../../model/fleet.js";
import {
  ANY_NUMBER,
  type Contract,
  endOf,
  type Instance,
  requiredPorts,
  startOf,
  type Travel,
  type Voyage,
  visitLimit,
} from "../../model/instance.js";
import { listed, quoted } from "../../model/wording.js";
import { windowInWords } from "./timetable.js";

/** Enough for most maps with dead ends, and few enough for a short search. */
const EXTRA_VISITS = 4;
const AMPLE_CAPITAL = 1e12;
/** Up to so many ports' windows, or required contracts, are lifted one by one. */
const MOST_SINGLED_OUT = 12;

/** The settings that a user could take away. */
const VOYAGE_SUSPECTS: readonly (keyof Voyage)[] = [
  "minCapital",
  "startTime",
  "maxTime",
  "maxStops",
  "reserve",
  "avoid",
  "via",
  "visitAll",
  "within",
  "avoidGoods",
  "maxUnits",
  "maxVolume",
  "salesTax",
  "purchaseTax",
  "impact",
];
const TRAVEL_SUSPECTS: readonly (keyof Travel)[] = ["maxLeg", "maxJumps", "closedPassages"];

/** A rule's name, with the instance that lacks it. */
export type LiftedRule = [rule: string, looser: Instance];

/** Each rule that may be to blame where there is no plan. A setting is lifted for all ships of a fleet. */
export function* liftedRules(instance: Instance, isLoop: boolean): Generator<LiftedRule> {
  const { voyage } = instance;
  const ships = shipInstances(instance);
  for (const rule of VOYAGE_SUSPECTS) {
    if (![instance, ...ships].some((one) => one.voyage[rule] !== undefined)) continue;
    const looser = withSettings(instance, () => ({ [rule]: undefined }));
    // Without a limit on time or stops, endless visits would make an endless voyage.
    const isEndless =
      voyage.maxVisits === ANY_NUMBER &&
      shipInstances(looser).some(({ voyage }) => (voyage.maxTime ?? voyage.maxStops) === undefined);
    yield [rule, isEndless ? withSettings(looser, () => ({ maxVisits: EXTRA_VISITS })) : looser];
  }
  for (const rule of TRAVEL_SUSPECTS) {
    if (!ships.some(({ travel }) => travel[rule] !== undefined)) continue;
    const lifted = <Owner extends { travel?: Travel }>(owner: Owner): Owner =>
      owner.travel ? { ...owner, travel: { ...owner.travel, [rule]: undefined } } : owner;
    yield [rule, { ...lifted(instance), fleet: instance.fleet?.map(lifted) }];
  }
  yield* liftedWindows(instance);
  yield* liftedContracts(instance);
  if (voyage.maxVisits !== ANY_NUMBER) {
    const rule = voyage.maxVisits === undefined ? "the rule of one call at each port" : "the limit on visits";
    yield [rule, withSettings(instance, () => ({ maxVisits: visitLimit(voyage) + EXTRA_VISITS }))];
  }
  if (!isLoop) yield ["the limit on capital", withSettings(instance, withAmpleCapital)];
}

/** The tolerance on cash grows with the capital, and must not be what makes up for `minCapital`. */
function withAmpleCapital({ capital, minCapital }: Voyage): Partial<Voyage> {
  if (!minCapital) return { capital: AMPLE_CAPITAL };
  const ample = 1000 * (capital + minCapital);
  return { capital: ample, minCapital: minCapital - capital + ample };
}

function withSettings(instance: Instance, settingsFor: (voyage: Voyage) => Partial<Voyage>): Instance {
  const { voyage, fleet } = instance;
  return {
    ...instance,
    voyage: { ...voyage, ...settingsFor(voyage) },
    fleet: fleet && fleetOf(instance).map((ship) => ({ ...ship, ...settingsFor({ ...voyage, ...ship }) })),
  };
}

/** Where many ports have windows, only those that must be called at are singled out. */
function* liftedWindows(instance: Instance): Generator<LiftedRule> {
  const { ports, contracts = [] } = instance;
  const needed = new Set([
    ...shipInstances(instance).flatMap((ship) => [startOf(ship), endOf(ship)]),
    ...requiredPorts(instance),
    ...contracts.flatMap(({ required, from, to }) => (required ? [from, to] : [])),
  ]);
  const timed = ports.filter(({ windows }) => windows);
  const suspects = timed.length <= MOST_SINGLED_OUT ? timed : timed.filter(({ name }) => needed.has(name));
  const opened = (some: typeof ports): Instance => ({
    ...instance,
    ports: ports.map((port) => (some.includes(port) ? { ...port, windows: undefined } : port)),
  });
  for (const port of suspects.slice(0, MOST_SINGLED_OUT)) {
    const windows = port.windows?.map(windowInWords) ?? [];
    const rule = `the window${windows.length === 1 ? "" : "s"} of ${quoted(port.name)}`;
    yield [`${rule} (${listed(windows) || "never open"})`, opened([port])];
  }
  if (timed.length > 1) yield ["all windows", opened(timed)];
}

function* liftedContracts(instance: Instance): Generator<LiftedRule> {
  const { contracts = [] } = instance;
  const required = contracts.filter((contract) => contract.required);
  const changed = (some: readonly Contract[], terms: Partial<Contract>): Instance => ({
    ...instance,
    contracts: contracts.map((contract) => (some.includes(contract) ? { ...contract, ...terms } : contract)),
  });
  for (const contract of required.slice(0, MOST_SINGLED_OUT)) {
    const name = quoted(contract.name);
    yield [`requiring the contract ${name}`, changed([contract], { required: false })];
    for (const term of ["loadFrom", "loadBy", "unloadFrom", "unloadBy", "collateral", "weight"] as const)
      if (contract[term] !== undefined) yield [`the ${term} of ${name}`, changed([contract], { [term]: undefined })];
  }
  if (required.length > 1) yield ["requiring any contract", changed(required, { required: false })];
}
