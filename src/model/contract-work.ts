import { within } from "../math/tolerance.js";
import { type Contract, contractsOf, type Instance } from "./instance.js";
import { type ContractStep, type LoggedStep, partsOf } from "./plan.js";
import type { Ship } from "./ship.js";
import { distinctFigures, quoted, unknownName } from "./wording.js";

const FIELDS = {
  load: { port: "from", earliest: "loadFrom", latest: "loadBy", takes: "loadTime" },
  unload: { port: "to", earliest: "unloadFrom", latest: "unloadBy", takes: "unloadTime" },
} as const;

/** By contract: the ship and the stop that first loaded it. */
export type Loadings = Map<string, { ship: Ship; stop: number }>;

/** The rules of contracts, for one ship. What breaks one is noted, and done all the same where it can be. */
export class ContractWork {
  /** By contract on board: the stop that loaded it. */
  private readonly aboard = new Map<Contract, number>();

  constructor(
    private readonly ship: Ship,
    /** The instance with all contracts, of which a ship of a fleet may carry only some. */
    private readonly whole: Instance,
    private readonly loadings: Loadings,
  ) {}

  handle(port: string, step: ContractStep): LoggedStep {
    const { ship } = this;
    const [action, name] = partsOf(step);
    const logged = (time: number): LoggedStep => (action === "load" ? { load: name, time } : { unload: name, time });
    const contract = this.contractNamed(name);
    if (!contract || !this.mayBeDone(action, contract)) return logged(ship.clock);

    const fields = FIELDS[action];
    const does = (): string => `${action}s ${quoted(name)}`;
    if (contract[fields.port] !== port)
      ship.report("contract-port", `${does()}, but that is done at ${quoted(contract[fields.port])}`);
    ship.waitUntil(contract[fields.earliest] ?? 0);
    const [done, latest] = [logged(ship.clock), contract[fields.latest]];
    if (latest !== undefined) {
      const isInTime = within(ship.clock, latest, ship.clock);
      done.spare = isInTime ? Math.max(0, latest - ship.clock) : latest - ship.clock;
      if (!isInTime) {
        const [time, limit] = distinctFigures(ship.clock, latest);
        ship.report("deadline", `${does()} at ${time}, and ${fields.latest} is ${limit}`);
      }
    }
    ship.clock += contract[fields.takes] ?? 0;
    if (action === "load") this.load(contract);
    else this.unload(contract);
    return done;
  }

  /** Notes each contract that is still on board. Its collateral is lost. */
  finish(): void {
    this.ship.profit -= this.ship.pledged;
    this.ship.pledged = 0;
    for (const [{ name, to }, stop] of this.aboard)
      this.ship.report("undelivered", `loads ${quoted(name)}, and never unloads it at ${quoted(to)}`, stop);
  }

  private contractNamed(name: string): Contract | undefined {
    const { ship, whole } = this;
    const own = contractsOf(ship.instance).get(name);
    if (own) return own;
    const known = contractsOf(whole);
    if (known.has(name)) ship.report("contract-ship", `${quoted(name)} is not for this ship`);
    else ship.report("unknown-contract", unknownName("contract", name, known.keys()));
    return known.get(name);
  }

  private mayBeDone(action: "load" | "unload", contract: Contract): boolean {
    const { ship, aboard } = this;
    const { name } = contract;
    if (action === "unload") {
      if (!aboard.has(contract)) ship.report("not-on-board", `unloads ${quoted(name)}, which is not on board`);
      return aboard.has(contract);
    }
    const first = this.loadings.get(name);
    if (first) {
      const who = first.ship === ship ? "it" : quoted(first.ship.instance.name ?? "");
      ship.report(
        "contract-repeat",
        `loads ${quoted(name)}, but ${who} did so at stop ${first.stop}, and a contract is carried once`,
      );
    } else this.loadings.set(name, { ship, stop: ship.at });
    return !aboard.has(contract);
  }

  private load(contract: Contract): void {
    const { ship } = this;
    const { name, weight = 0, volume = 0, collateral = 0 } = contract;
    this.aboard.set(contract, ship.at);
    ship.consigned.weight += weight;
    ship.consigned.volume += volume;
    ship.pledged += collateral;
    ship.turnover += collateral;
    ship.checkHold(name);
    ship.checkReserve(name);
  }

  private unload(contract: Contract): void {
    const { ship } = this;
    const { weight = 0, volume = 0, collateral = 0, reward } = contract;
    this.aboard.delete(contract);
    // An empty hold weighs 0, whatever the sums have rounded to.
    const isEmpty = this.aboard.size === 0;
    ship.consigned.weight = isEmpty ? 0 : ship.consigned.weight - weight;
    ship.consigned.volume = isEmpty ? 0 : ship.consigned.volume - volume;
    ship.pledged = isEmpty ? 0 : ship.pledged - collateral;
    ship.turnover += collateral;
    ship.receive(reward);
  }
}
