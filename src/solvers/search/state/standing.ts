// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import type { FleetState } from "./fleet-state.js";

/** The totals of a fleet's routes, by which the search judges them. */
export class Standing {
  /** How many rules they break, other than the limits on time and cash. */
  breaches: Int = 0;
  time: number = 0;
  busyTime: number = 0;
  overtime: number = 0;
  /** Whether any is late, by its true limit. */
  isLate: boolean = false;
  visits: Int = 0;
  stops: Int = 0;
  /** Of the links, with the prizes and rewards. */
  roughValue: number = 0;
  /** The diversification penalties on their stops. */
  penalty: number = 0;
  value: number = 0;
  debt: number = 0;

  get isLegal(): boolean {
    return this.breaches === 0 && !this.isLate;
  }

  /** Each time limit counts as `stretch` times as long. `penalties` is by node, or empty. */
  measureRoutes(fleet: FleetState, stretch: number, penalties: Float64Array): void {
    const { ships, coverage } = fleet;
    this.breaches = coverage.missing;
    this.roughValue = coverage.prizeTotal;
    this.time = 0;
    this.busyTime = 0;
    this.overtime = 0;
    this.isLate = false;
    this.visits = 0;
    this.stops = 0;
    this.penalty = 0;
    for (let index = 0; index < ships.length; index++) {
      const { route } = ships[index];
      const { maxTime } = route.problem;
      this.breaches += route.breaches;
      this.roughValue += route.gain;
      this.time += route.time;
      this.busyTime += route.busyTime;
      this.overtime += Math.max(0, route.time - maxTime * stretch);
      this.isLate = this.isLate || route.time > maxTime;
      this.stops += route.stopCount;
      this.visits += route.last;
      for (let visit = 1; penalties.length > 0 && visit <= route.last; visit++)
        if (route.beginsStop(visit)) this.penalty += penalties[route.nodes[visit]];
    }
  }

  /** In a fleet, a ship that ends below its least capital is in debt too. One ship's search may pass through such plans freely. */
  measureValue(fleet: FleetState): void {
    const { ships, coverage, stock } = fleet;
    this.value = coverage.prizeTotal - (stock ? stock.slippage : 0);
    this.debt = 0;
    for (let index = 0; index < ships.length; index++) {
      const { valuation, route } = ships[index];
      this.value += valuation.value;
      this.debt +=
        ships.length > 1 ? Math.max(valuation.debt, route.problem.minProfit - valuation.value) : valuation.debt;
    }
  }
}
