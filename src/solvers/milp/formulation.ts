import { START } from "../problem/problem.js";
import { InputError } from "../../model/input-error.js";
import type { Voyage } from "../../model/instance.js";
import { NOWHERE } from "../problem/legs.js";
import type { Problem } from "../problem/compile.js";
import { shortestPaths, timesToEnd } from "../../math/shortest-paths.js";
import { figure } from "../../model/wording.js";
import { LegMarket } from "../bounds/leg-relaxation.js";
import { quickBound } from "../bounds/quick-bound.js";
import { LinearModel, type Term } from "./linear-model.js";

const MOST_VARIABLES = 1_000_000;

interface Leg {
  readonly from: number;
  readonly to: number;
  readonly name: string;
  /** The variable that says whether it is sailed. */
  readonly sail: number;
}

/** Refuses a problem whose model would not fit in memory, or would have no finite limits. */
export function checkModelSize(problem: Problem): void {
  const { legs, nodeCount, market, maxTime } = problem;
  const perLeg = new Set(market.good).size + 3;
  let variables = 0;
  for (let from = 0; from < nodeCount && variables <= MOST_VARIABLES; from++) {
    for (let to = 0; to < nodeCount; to++)
      if (legs.time(from, to) < Infinity && legs.time(from, to) <= maxTime) variables += perLeg;
  }
  if (variables > MOST_VARIABLES) {
    const remedy = "Use another solver, or cut down the legs with maxLeg or avoid.";
    throw new InputError(
      "",
      `the integer program would have more than ${figure(MOST_VARIABLES)} variables, one per leg and good. ${remedy}`,
    );
  }
  if (quickBound(problem).wealth > 1e15) {
    throw new InputError(
      "",
      "weightless goods let cash grow beyond what an integer program can hold. Give them a supply or a demand.",
    );
  }
}

/**
 * The whole problem as an integer program. Cargo, cash and the clock each flow along the legs that are sailed, which is
 * much tighter than tying them to the ports with large constants.
 */
export class Formulation {
  readonly model = new LinearModel();
  readonly legs: Leg[] = [];
  /** By offer: the variable of its units. */
  readonly trade: number[] = [];
  /** The variable that is 1 for staying home. */
  readonly stay: number;
  private readonly into: Leg[][];
  private readonly outOf: Leg[][];
  private readonly visit: number[];
  private readonly fromStart: Float64Array;
  private readonly toEnd: Float64Array;

  /** `homeProfit` is what staying home earns, if that is allowed. */
  constructor(
    private readonly problem: Problem,
    private readonly voyage: Voyage,
    homeProfit: number | undefined,
  ) {
    const { nodeCount, legs, required } = problem;
    const { model } = this;
    this.into = Array.from({ length: nodeCount }, () => []);
    this.outOf = Array.from({ length: nodeCount }, () => []);
    this.fromStart = shortestPaths(problem, START, (from, to) => legs.time(from, to)).length;
    this.toEnd = timesToEnd(problem);
    this.stay = model.addVariable("stay_home", {
      most: homeProfit === undefined ? 0 : 1,
      gain: homeProfit,
      whole: true,
    });
    this.visit = Array.from(required, (_, node) =>
      model.addVariable(`visit_${this.label(node)}`, { most: 1, whole: true }),
    );

    const { wealth } = quickBound(problem);
    const market = new LegMarket(problem, wealth);
    this.addRoute();
    this.addOrder();
    this.addTrades(market);
    this.addCargo(market);
    this.addCash(wealth);
    const profit = model.variables.map(({ gain }, variable): Term => [variable, gain]);
    model.addRow("min_capital", profit, ">=", (voyage.minCapital ?? 0) - voyage.capital);
  }

  /** Rules out every route over just these ports. */
  exclude(route: readonly number[]): void {
    const { portOf, end } = this.problem;
    const calls = [...this.visit.keys()].filter((node) => node < end && portOf[node] !== portOf[START]);
    const terms = calls.map((node): Term => [this.visit[node], route.includes(node) ? -1 : 1]);
    this.model.addRow(
      `other_ports_${this.model.rows.length}`,
      terms,
      ">=",
      1 - terms.filter(([, sign]) => sign < 0).length,
    );
  }

  /** A port's number in the instance. Names could break the model file. */
  private label(node: number): string {
    const { portOf, end } = this.problem;
    if (node === START) return "start";
    return node === end || portOf[node] === NOWHERE ? "end" : `p${portOf[node]}`;
  }

  private addRoute(): void {
    const { model, problem, visit } = this;
    const { legs, end, maxTime, maxCalls, required } = problem;
    for (let from = START; from < end; from++) {
      for (let to = START + 1; to <= end; to++) {
        const quickest = this.fromStart[from] + legs.time(from, to) + this.toEnd[to];
        if (quickest === Infinity || quickest > maxTime) continue;
        const name = `${this.label(from)}_${this.label(to)}`;
        const leg = {
          from,
          to,
          name,
          sail: model.addVariable(`sail_${name}`, { most: 1, gain: -legs.cost(from, to), whole: true }),
        };
        for (const list of [this.legs, this.outOf[from], this.into[to]]) list.push(leg);
      }
    }
    model.addRow(
      "sail_or_stay",
      [
        [visit[START], 1],
        [this.stay, 1],
      ],
      "=",
      1,
    );
    for (let node = START; node <= end; node++) {
      const once = (side: Leg[]): Term[] => [...side.map(({ sail }): Term => [sail, 1]), [visit[node], -1]];
      if (node > START) model.addRow(`arrive_${this.label(node)}`, once(this.into[node]), "=", 0);
      if (node < end) model.addRow(`leave_${this.label(node)}`, once(this.outOf[node]), "=", 0);
      if (required[node]) model.addRow(`via_${this.label(node)}`, [[visit[node], 1]], "=", 1);
    }
    model.addRow(
      "max_stops",
      visit.slice(1, end).map((variable) => [variable, 1]),
      "<=",
      maxCalls,
    );
    for (const { from, to, name, sail } of this.legs) {
      const back = this.outOf[to].find((leg) => leg.to === from);
      if (back)
        model.addRow(
          `no_return_${name}`,
          [
            [sail, 1],
            [back.sail, 1],
            [visit[from], -1],
          ],
          "<=",
          0,
        );
    }
  }

  /** A reading that rises along the route rules out separate loops. It is the clock if that can serve, else a count of legs. */
  private addOrder(): void {
    const { model, problem } = this;
    const { legs, end, maxCalls } = problem;
    const { maxTime = Infinity } = this.voyage;
    const time = ({ from, to }: Leg): number => legs.time(from, to);
    if (maxTime < Infinity)
      model.addRow(
        "max_time",
        this.legs.map((leg) => [leg.sail, time(leg)]),
        "<=",
        maxTime,
      );
    const byTime =
      maxTime < Infinity &&
      this.legs.every((leg) => time(leg) > 1e-3 * maxTime || leg.to === end || leg.from === START);
    const rise = (leg: Leg): number => (byTime ? time(leg) : 1);
    const reading = this.flowOnLegs("clock", (leg) =>
      byTime ? Math.max(rise(leg), maxTime - this.toEnd[leg.to]) : maxCalls + 1,
    );
    for (const leg of this.legs) {
      const earliest = rise(leg) + (byTime ? this.fromStart[leg.from] : 0);
      model.addRow(
        `earliest_${leg.name}`,
        [
          [reading(leg), 1],
          [leg.sail, -earliest],
        ],
        ">=",
        0,
      );
    }
    for (let node = START; node < end; node++) {
      const rises = this.outOf[node].map((leg): Term => [leg.sail, rise(leg)]);
      model.addRow(`clock_at_${this.label(node)}`, [...this.netInflow(node, reading), ...rises], "=", 0);
    }
  }

  private addTrades({ most }: LegMarket): void {
    const { model, problem } = this;
    const { firstAsk, firstCargo, node, good, price, limit } = problem.market;
    for (let offer = 0; offer < firstCargo; offer++) {
      const isAsk = offer >= firstAsk[node[offer]];
      const name = `${isAsk ? "buy" : "sell"}_g${good[offer]}_${this.label(node[offer])}`;
      const units = Math.min(limit[offer], most[good[offer]]);
      this.trade[offer] = model.addVariable(name, {
        most: units,
        gain: isAsk ? -price[offer] : price[offer],
        whole: true,
      });
      model.addRow(
        `may_${name}`,
        [
          [this.trade[offer], 1],
          [this.visit[node[offer]], -units],
        ],
        "<=",
        0,
      );
    }
  }

  private addCargo({ most, cargo, weight }: LegMarket): void {
    const { model, problem } = this;
    const { end, market } = problem;
    const loads = this.legs.map((leg): Term[] => [[leg.sail, -this.voyage.capacity]]);
    const offerAt = (first: number, after: number, good: number): number => {
      const offer = market.good.subarray(first, after).indexOf(good);
      return offer < 0 ? -1 : this.trade[first + offer];
    };
    for (const good of new Set(market.good)) {
      const mostAboard = most[good] + cargo[good];
      const holdLimits =
        (mostAboard + 1) * weight[good] > problem.capacity && mostAboard * weight[good] >= this.voyage.capacity;
      const aboard = this.flowOnLegs(`carry_g${good}`, holdLimits ? undefined : () => mostAboard);
      for (const [index, leg] of this.legs.entries()) loads[index].push([aboard(leg), weight[good]]);
      for (let node = START; node <= end; node++) {
        const name = `g${good}_${this.label(node)}`;
        const sold = offerAt(market.firstBid[node], market.firstAsk[node], good);
        const bought = offerAt(market.firstAsk[node], market.firstBid[node + 1], good);
        const afterSale = this.into[node].map((leg): Term => [aboard(leg), 1]);
        if (node === START) afterSale.push([this.visit[START], cargo[good]]);
        if (sold >= 0) afterSale.push([sold, -1]);
        if (sold >= 0 && (bought >= 0 || node === end)) model.addRow(`sell_first_${name}`, afterSale, ">=", 0);
        const leaving = this.outOf[node].map((leg): Term => [aboard(leg), -1]);
        if (node < end)
          model.addRow(
            `cargo_${name}`,
            [...afterSale, ...leaving, ...(bought >= 0 ? [[bought, 1] as Term] : [])],
            "=",
            0,
          );
      }
    }
    for (const [index, leg] of this.legs.entries()) model.addRow(`hold_${leg.name}`, loads[index], "<=", 0);
  }

  /** The cash on a leg is what is left above the reserve on arrival. */
  private addCash(mostWealth: number): void {
    const { model, problem, voyage } = this;
    const { end, market, legs } = problem;
    const cash = this.flowOnLegs("cash", () => Math.ceil(mostWealth));
    for (let node = START; node < end; node++) {
      const terms = [
        ...this.netInflow(node, cash),
        ...this.outOf[node].map(({ sail, to }): Term => [sail, -legs.cost(node, to)]),
      ];
      for (const variable of this.trade.slice(market.firstBid[node], market.firstBid[node + 1])) {
        terms.push([variable, model.variables[variable].gain]);
      }
      if (node === START) terms.push([this.visit[START], voyage.capital - (voyage.reserve ?? 0)]);
      model.addRow(`cash_at_${this.label(node)}`, terms, "=", 0);
    }
  }

  /** Adds a variable for each leg. With `mostOn`, it is at most that if the leg is sailed, and 0 if not. */
  private flowOnLegs(name: string, mostOn?: (leg: Leg) => number): (leg: Leg) => number {
    const { model } = this;
    const offset = model.variables.length - (this.legs[0]?.sail ?? 0);
    for (const leg of this.legs) {
      const flow = model.addVariable(`${name}_${leg.name}`, {});
      if (mostOn)
        model.addRow(
          `most_${name}_${leg.name}`,
          [
            [flow, 1],
            [leg.sail, -mostOn(leg)],
          ],
          "<=",
          0,
        );
    }
    return (leg) => offset + leg.sail;
  }

  private netInflow(node: number, flow: (leg: Leg) => number): Term[] {
    return [
      ...this.into[node].map((leg): Term => [flow(leg), 1]),
      ...this.outOf[node].map((leg): Term => [flow(leg), -1]),
    ];
  }
}
