import { slackFor } from "../../../math/tolerance.js";
import { type Instance, own, portIndexOf } from "../../../model/instance.js";
import { isIdle, type Loop, type Plan } from "../../../model/plan.js";
import { refuseRules } from "../../../model/refusals.js";
import { planOf } from "../plan-of-trades.js";
import { LinearModel, times } from "./linear-model.js";
import { checkSize } from "./model-size.js";
import { Network, networkSize } from "./network.js";
import { type Leg, ReachableLegs } from "./reachable-legs.js";
import { RouteRows } from "./route-rows.js";
import { TradableGoods } from "./tradable-goods.js";
import { TradeRows } from "./trade-rows.js";

/** What a model is built from. Finding it refuses an instance whose model would be too large. */
export interface Survey {
  readonly reach: ReachableLegs;
  readonly tradables: TradableGoods;
  /** The most that the model can have. */
  readonly variables: number;
}

export function survey(instance: Instance, isLoop: boolean, mostVariables: number): Survey {
  refuseRules(instance, ["windows", "contracts"], "the integer program", "Use auto or exact.");
  const reach = new ReachableLegs(instance, isLoop, mostVariables);
  const { arcs, nodesAt } = networkSize(reach);
  checkSize(arcs, mostVariables);
  const tradables = new TradableGoods(reach);
  // Beside its cargo an arc has variables for being sailed, for the clock and for cash.
  let variables = arcs * (tradables.all.length + 3);
  checkSize(variables, mostVariables);
  for (const tradable of tradables.all) {
    for (const side of ["sell", "buy"] as const) {
      for (const port of tradable.books[side].keys()) {
        for (const _ of tradables.ordersAt(tradable, side, port)) {
          variables += nodesAt(port);
          checkSize(variables, mostVariables);
        }
      }
    }
  }
  return { reach, tradables, variables };
}

/** What is asked of a model. Its objective is the profit, less the price of the time taken. */
export interface Question {
  /** Default: 0. */
  readonly priceOfTime?: number;
  /** Plans with a lower objective are of no interest. This is no row, since HiGHS finds good plans by way of poor ones. */
  readonly floor?: number;
  /** If given, the model has a variable for staying home, which earns this; `null` says that it is not allowed. */
  readonly homeProfit?: number | null;
  /** Only the route of this plan is allowed. */
  readonly routeOf?: Plan;
  /** The routes of these plans are ruled out. */
  readonly otherRoutesThan?: readonly Plan[];
  /** It is ruled out to trade at just the ports where one of these plans does. */
  readonly otherPortsThan?: readonly Plan[];
}

/** The voyages or the loops of an instance as an integer program. */
export class Formulation {
  readonly model = new LinearModel();
  /** No plan is left out of the model whose objective is above this. */
  readonly floor: number;
  private readonly reach: ReachableLegs;
  private readonly network: Network;
  private readonly route: RouteRows;
  private readonly trades: TradeRows;

  constructor({ reach, tradables }: Survey, question: Question) {
    const {
      priceOfTime = 0,
      floor = -Infinity,
      homeProfit,
      routeOf,
      otherRoutesThan = [],
      otherPortsThan = [],
    } = question;
    const { capital, minCapital = 0, reserve = 0 } = reach.instance.voyage;
    const { model } = this;
    this.reach = reach;
    // A little lower than asked, so that "nothing above the floor" leaves room for the error of HiGHS's bounds.
    this.floor = floor - 1e-4 * (Math.abs(floor) + tradables.mostGain) - 1e-6;
    const spare = reach.isLoop ? Infinity : capital - Math.max(reserve, minCapital);
    const slack = (4 + 2 * reach.mostCalls) * slackFor(capital + tradables.mostGain);
    const mostSpent = tradables.mostGain + Math.min(spare + slack, -this.floor);
    this.network = new Network(reach, ({ cost, time }: Leg) => cost + priceOfTime * time <= mostSpent);

    const home =
      homeProfit === undefined
        ? []
        : [model.addVariable("stay_home", Number(homeProfit !== null), { gain: homeProfit ?? 0, whole: true })];
    this.route = new RouteRows(model, this.network, priceOfTime, home);
    this.trades = new TradeRows(model, this.route, tradables);
    if (!reach.isLoop && minCapital > reserve) {
      model.addRow("min_capital", model.gainOf(), ">=", minCapital - capital, slackFor(capital));
    }

    if (routeOf) this.keepTo(routeOf);
    for (const plan of otherRoutesThan) this.ruleOutRoute(plan);
    if (otherPortsThan.length > 0) this.ruleOutTradingPorts(otherPortsThan);
  }

  get hasArcs(): boolean {
    return this.network.arcs.length > 0;
  }

  /** The plan in a solution, unless it has no whole route. */
  planIn(values: ArrayLike<number>): Loop | undefined {
    const { instance, isLoop } = this.reach;
    const { nodes } = this.network;
    const path = [];
    let node = nodes.find((first) => first.role === "first" && values[this.route.visit(first)] > 0.5);
    for (
      ;
      node && path.length < nodes.length;
      node = node.outOf.find((arc) => values[this.route.sail(arc)] > 0.5)?.to
    ) {
      path.push(node);
    }
    if (path.at(-1)?.role !== "last") return undefined;
    const trades = path.flatMap((visited, stop) =>
      this.trades.at(visited).map(({ side, good, units }) => ({ stop, side, good, units: Math.round(values[units]) })),
    );
    return planOf(
      instance,
      path.map(({ port }) => port),
      trades,
      isLoop,
    );
  }

  /** A voyage's values of the whole variables. HiGHS works out the flows by itself. */
  valuesFor(plan: Plan): Map<number, number> | undefined {
    const path = this.pathOf(plan);
    if (!path) return undefined;
    const values = new Map(this.model.variables.flatMap(({ whole }, variable) => (whole ? [[variable, 0]] : [])));
    for (const arc of path) values.set(this.route.sail(arc), 1);
    for (const [stop, node] of [path[0].from, ...path.map(({ to }) => to)].entries()) {
      values.set(this.route.visit(node), 1);
      for (const { side, good, units } of this.trades.at(node)) {
        const traded = own(plan.stops[stop][side], this.reach.instance.goods[good].name) ?? 0;
        values.set(units, Math.min(traded, this.model.variables[units].most));
      }
    }
    return values;
  }

  private portsOf(stops: Plan["stops"]): number[] {
    return stops.map(({ port }) => portIndexOf(this.reach.instance).get(port) as number);
  }

  private pathOf({ stops }: Plan) {
    return this.network.pathOf(this.portsOf(this.reach.isLoop ? [...stops, stops[0]] : stops));
  }

  private keepTo(plan: Plan): void {
    const path = new Set(this.pathOf(plan));
    for (const arc of this.network.arcs) if (!path.has(arc)) this.model.variables[this.route.sail(arc)].most = 0;
  }

  private ruleOutRoute(plan: Plan): void {
    const sailed = this.pathOf(plan)?.map(this.route.sail);
    if (sailed) this.model.addRow(`other_route_${this.model.rows.length}`, times(1, sailed), "<=", sailed.length - 1);
  }

  private ruleOutTradingPorts(plans: readonly Plan[]): void {
    const { model, network } = this;
    const tradesAt = new Map<number, number>();
    for (const port of new Set(network.nodes.map((node) => node.port))) {
      const traded = network.nodesAt(port).flatMap((node) => this.trades.at(node).map(({ units }) => units));
      const flag = model.addVariable(`trades_at_p${port}`, 1, { whole: true });
      for (const units of traded) model.allowOnlyIf(units, flag);
      model.addRow(`some_trade_p${port}`, [...times(1, traded), [flag, -1]], ">=", 0);
      tradesAt.set(port, flag);
    }
    for (const [index, { stops }] of plans.entries()) {
      const ports = new Set(this.portsOf(stops.filter((stop) => !isIdle(stop))));
      const changes = [...tradesAt].flatMap(([port, flag]) => times(ports.has(port) ? -1 : 1, [flag]));
      model.addRow(`other_ports_${index}`, changes, ">=", 1 - ports.size);
    }
  }
}
