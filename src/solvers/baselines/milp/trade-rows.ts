import { slackFor } from "../../../math/tolerance.js";
import type { Order } from "../../../model/instance.js";
import { SIDES, type Side } from "../../../model/order-book.js";
import { type LinearModel, type Term, times } from "./linear-model.js";
import type { Arc, Node } from "./network.js";
import type { RouteRows } from "./route-rows.js";
import type { TradableGood, TradableGoods } from "./tradable-goods.js";

/** One side of one good at a node. */
export interface TradeColumns {
  readonly side: Side;
  readonly good: number;
  /** The variable of its whole units. */
  readonly units: number;
  /** The variables of the units from each order, which carry the prices. With one order, that is `units` itself. */
  readonly orders: readonly number[];
}

/**
 * The part of the model that buys, carries and sells. Cargo and cash flow along the arcs that are sailed, which is much
 * tighter than tying them to the ports with large constants.
 */
export class TradeRows {
  private readonly trades = new Map<Node, TradeColumns[]>();

  constructor(
    private readonly model: LinearModel,
    private readonly route: RouteRows,
    private readonly tradables: TradableGoods,
  ) {
    const { nodes, reach } = route.network;
    for (const node of nodes) this.trades.set(node, []);
    for (const tradable of tradables.all) {
      for (const side of ["sell", "buy"] as const)
        for (const port of tradable.books[side].keys()) this.addBook(tradable, side, port);
    }
    this.addCargo();
    if (!reach.isLoop) this.addCash();
  }

  at(node: Node): readonly TradeColumns[] {
    return this.trades.get(node) ?? [];
  }

  /** Nothing makes a stop take the best orders first: any other choice only leaves less cash, at every moment. */
  private addBook(tradable: TradableGood, side: Side, port: number): void {
    const { network } = this.route;
    const orders = [...this.tradables.ordersAt(tradable, side, port)];
    if (orders.length === 0) return;
    const sharers: TradeColumns[] = [];
    for (const node of network.nodesAt(port)) {
      const sellsCargo = side === "sell" && node.role === "first";
      const most = sellsCargo ? tradable.cargo : this.tradables.mostTraded(tradable, side);
      if (most === 0 || (side === "buy" && node.role === "last")) continue;
      const trade = this.addTrade(node, tradable.good, side, orders, most);
      if (!sellsCargo && !network.reach.instance.voyage.restock) sharers.push(trade);
    }
    for (const [rank, { units }] of sharers.length > 1 ? orders.entries() : []) {
      const takers = sharers.map((trade) => trade.orders[rank]);
      this.model.addRow(`stock_${side}_g${tradable.good}_p${port}_o${rank}`, times(1, takers), "<=", units);
    }
  }

  private addTrade(node: Node, good: number, side: Side, book: readonly Required<Order>[], most: number): TradeColumns {
    const { model } = this;
    const name = `${side}_g${good}_${node.name}`;
    const whole = book.length === 1;
    const orders = book.map(({ price, units }, rank) =>
      model.addVariable(whole ? name : `${name}_o${rank}`, Math.min(units, most), {
        gain: -SIDES[side].sign * price,
        whole,
      }),
    );
    const units = whole ? orders[0] : model.addVariable(name, most, { whole: true });
    if (!whole) model.addRow(`orders_${name}`, [...times(1, orders), [units, -1]], "=", 0);
    for (const variable of new Set([units, ...orders])) model.allowOnlyIf(variable, this.route.visit(node));
    const trade = { side, good, units, orders };
    this.trades.get(node)?.push(trade);
    return trade;
  }

  private addCargo(): void {
    const { model, route, tradables } = this;
    const { arcs, reach } = route.network;
    const { goods, voyage } = reach.instance;
    const mostOf = ({ cargo, mostBought }: TradableGood): number => cargo + mostBought;
    const holds = [
      { name: "hold", limit: voyage.capacity, sizeOf: ({ good }: TradableGood) => goods[good].weight ?? 1 },
      {
        name: "volume",
        limit: voyage.maxVolume ?? Infinity,
        sizeOf: ({ good }: TradableGood) => goods[good].volume ?? 0,
      },
    ].filter(
      ({ limit, sizeOf }) =>
        tradables.all.reduce((sum, tradable) => sum + mostOf(tradable) * sizeOf(tradable), 0) > limit,
    );

    const flows = tradables.all.map((tradable) => {
      const isImplied = holds.some(({ limit, sizeOf }) => limit >= 1 && mostOf(tradable) * sizeOf(tradable) >= limit);
      const aboard = route.addFlow(`carry_g${tradable.good}`, () => mostOf(tradable), isImplied);
      this.addBalances(tradable, aboard);
      return aboard;
    });
    for (const { name, limit, sizeOf } of holds) {
      for (const arc of arcs) {
        const load = tradables.all.map((tradable, index): Term => [flows[index](arc), sizeOf(tradable)]);
        model.addRow(`${name}_${arc.name}`, [...load, [route.sail(arc), -limit]], "<=", 0, slackFor(limit));
      }
    }
  }

  /** What arrives, less the sale, plus the purchase, leaves. What a lap has left at its end begins the next. */
  private addBalances({ good, cargo, mostBought }: TradableGood, aboard: (arc: Arc) => number): void {
    const { model, route } = this;
    const { nodes, reach } = route.network;
    const kept = new Map<number, number>();
    for (const { port, role } of reach.isLoop ? nodes : []) {
      if (role === "first") kept.set(port, model.addVariable(`keep_g${good}_p${port}`, mostBought));
    }
    for (const node of nodes) {
      const name = `g${good}_${node.name}`;
      const [sold, bought] = ["sell", "buy"].map((side) =>
        this.at(node).flatMap((trade) => (trade.good === good && trade.side === side ? trade.units : [])),
      );
      const afterSale = [...times(1, node.into.map(aboard)), ...times(-1, sold)];
      if (node.role === "first") afterSale.push([route.visit(node), cargo]);
      const endsVoyage = node.role === "last" && !reach.isLoop;
      if (sold.length > 0 && (bought.length > 0 || endsVoyage)) model.addRow(`sell_first_${name}`, afterSale, ">=", 0);
      if (endsVoyage) continue;
      const balance = [...afterSale, ...times(1, bought), ...times(-1, node.outOf.map(aboard))];
      const keep = node.role === "call" ? undefined : kept.get(node.port);
      if (keep !== undefined) balance.push([keep, node.role === "first" ? 1 : -1]);
      model.addRow(`cargo_${name}`, balance, "=", 0);
    }
  }

  /** The cash on an arc is what is left above the reserve on arrival, as far as it can ever be needed. */
  private addCash(): void {
    const { model, route } = this;
    const { nodes, reach } = route.network;
    const { capital, reserve = 0 } = reach.instance.voyage;
    const [spare, needed] = [capital - reserve, this.mostCashNeeded()];
    if (spare >= needed) return;
    const mostHeld =
      spare + this.tradables.mostGain + (4 + 2 * reach.mostCalls) * slackFor(capital + this.tradables.mostGain);
    const cash = route.addFlow("cash", () => Number((1.001 * Math.max(0, Math.min(needed, mostHeld))).toPrecision(4)));
    for (const node of nodes.filter(({ role }) => role !== "last")) {
      const dealings = model.gainOf([...this.at(node).flatMap(({ orders }) => orders), ...node.outOf.map(route.sail)]);
      const terms = [...times(1, node.into.map(cash)), ...dealings, ...times(-1, node.outOf.map(cash))];
      if (node.role === "first") terms.push([route.visit(node), spare]);
      model.addRow(`cash_at_${node.name}`, terms, ">=", 0, node.role === "first" ? slackFor(capital) : 0);
    }
  }

  /** A plan that loses on no unit is never further behind than the price of its cargo and of all its legs. */
  private mostCashNeeded(): number {
    const { nodes, arcs, reach } = this.route.network;
    const { goods, voyage } = reach.instance;
    const dearest = new Map<number, number>();
    for (const { good, orders } of nodes.flatMap((node) => this.at(node)).filter(({ side }) => side === "buy")) {
      dearest.set(good, Math.max(dearest.get(good) ?? 0, -this.model.variables[orders[orders.length - 1]].gain));
    }
    let [allWares, fullHold] = [0, 0];
    for (const { good, mostBought } of this.tradables.all) {
      const [price, { weight = 1 }] = [dearest.get(good) ?? 0, goods[good]];
      allWares += price * mostBought;
      if (price > 0) fullHold = Math.max(fullHold, price * ((voyage.capacity + slackFor(voyage.capacity)) / weight));
    }
    const dearestLeg = arcs.reduce((most, { cost }) => Math.max(most, cost), 0);
    return Math.min(allWares, fullHold) + (reach.mostCalls + 1) * dearestLeg;
  }
}
