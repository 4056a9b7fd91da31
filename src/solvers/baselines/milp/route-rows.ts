import { type LinearModel, type Term, times } from "./linear-model.js";
import type { Arc, Network, Node } from "./network.js";

/** The part of the model that chooses a path through the network. */
export class RouteRows {
  private readonly sailing = new Map<Arc, number>();
  private readonly visiting = new Map<Node, number>();

  /** `instead` are variables of which one may be 1 in place of any route. */
  constructor(
    private readonly model: LinearModel,
    readonly network: Network,
    priceOfTime: number,
    instead: readonly number[],
  ) {
    for (const node of network.nodes)
      this.visiting.set(node, model.addVariable(`visit_${node.name}`, 1, { whole: true }));
    for (const arc of network.arcs) {
      const gain = -arc.cost - priceOfTime * arc.time;
      this.sailing.set(arc, model.addVariable(`sail_${arc.name}`, 1, { gain, whole: true }));
    }
    this.addPath(instead);
    this.addVisitLimits(instead);
    if (!network.isLayered) this.addOrder();
    if (network.reach.isLoop) this.addLap(priceOfTime);
  }

  /** The variable that says whether an arc is sailed. */
  readonly sail = (arc: Arc): number => this.sailing.get(arc) as number;

  readonly visit = (node: Node): number => this.visiting.get(node) as number;

  /** Adds a variable for each arc, which is 0 unless the arc is sailed. Other rows may imply that. */
  addFlow(name: string, mostOn: (arc: Arc) => number, isImplied = false): (arc: Arc) => number {
    const { model, network } = this;
    const offset = model.variables.length - (this.sailing.get(network.arcs[0]) ?? 0);
    for (const arc of network.arcs) {
      const flow = model.addVariable(`${name}_${arc.name}`, mostOn(arc));
      if (!isImplied) model.allowOnlyIf(flow, this.sail(arc));
    }
    return (arc) => offset + this.sail(arc);
  }

  private visits(nodes: readonly Node[], role: Node["role"]): number[] {
    return nodes.filter((node) => node.role === role).map(this.visit);
  }

  private duration(): Term[] {
    return this.network.arcs.map((arc) => [this.sail(arc), arc.time]);
  }

  private addPath(instead: readonly number[]): void {
    const { model, network, sail, visit } = this;
    const { nodes, reach } = network;
    const { maxTime = Infinity } = reach.instance.voyage;
    model.addRow("sail_or_stay", times(1, [...this.visits(nodes, "first"), ...instead]), "=", 1);
    for (const node of nodes) {
      const once = (arcs: Arc[]): Term[] => [...times(1, arcs.map(sail)), [visit(node), -1]];
      if (node.role !== "first") model.addRow(`arrive_${node.name}`, once(node.into), "=", 0);
      if (node.role !== "last") model.addRow(`leave_${node.name}`, once(node.outOf), "=", 0);
    }
    for (const port of reach.limits.isRoundTrip && reach.limits.firsts.length > 1 ? reach.limits.firsts : []) {
      const [first, last] = (["first", "last"] as const).map((role) => this.visits(network.nodesAt(port), role));
      model.addRow(`round_trip_p${port}`, [...times(1, first), ...times(-1, last)], "=", 0);
    }
    model.addRow("max_stops", times(1, this.visits(nodes, "call")), "<=", reach.mostCalls);
    if (maxTime < Infinity) model.addRow("max_time", this.duration(), "<=", maxTime, reach.timeSlack);
  }

  /** A port's first and last stop count as one if it has both, and so each has a row of its own. */
  private addVisitLimits(instead: readonly number[]): void {
    const { model, network } = this;
    const { callsAt, limits } = network.reach;
    for (const port of limits.required) {
      model.addRow(`via_p${port}`, times(1, [...network.nodesAt(port).map(this.visit), ...instead]), ">=", 1);
    }
    for (const port of callsAt.keys()) {
      for (const end of limits.isRoundTrip ? (["first"] as const) : (["first", "last"] as const)) {
        const counted = [...this.visits(network.nodesAt(port), "call"), ...this.visits(network.nodesAt(port), end)];
        const most = limits.mostVisits(port);
        if (counted.length > most) model.addRow(`max_visits_${end}_p${port}`, times(1, counted), "<=", most);
      }
    }
  }

  /** A reading that rises along the route rules out separate cycles. It is the clock if that can serve, else a count of legs. */
  private addOrder(): void {
    const { model, network, sail, visit } = this;
    const { arcs, nodes, reach } = network;
    const isInner = ({ from, to }: Arc): boolean => from.role === "call" && to.role === "call";
    const byTime =
      reach.timeLimit < Infinity && arcs.every((arc) => !isInner(arc) || arc.time > 1e-3 * reach.timeLimit);
    // The row max_time keeps the limit exactly. This one has room to spare, lest it cut off a route by rounding.
    const latest = byTime ? Number((1.0001 * reach.timeLimit).toPrecision(5)) : reach.mostCalls + 1;
    const rise = (arc: Arc): number => (byTime ? arc.time : 1);
    const reading = this.addFlow("clock", (arc) => latest - (byTime ? network.remainingAfter(arc.to) : 0));
    for (const arc of arcs) {
      const { from, to, name } = arc;
      const earliest = rise(arc) + (byTime ? network.earliestAt(from) : 0);
      model.addRow(`earliest_${name}`, [...times(1, [reading(arc)]), [sail(arc), -earliest]], ">=", 0);
      const back = to.outOf.find((other) => other.to === from);
      if (back) model.addRow(`no_return_${name}`, [...times(1, [sail(arc), sail(back)]), [visit(from), -1]], "<=", 0);
    }
    for (const node of nodes.filter(({ role }) => role !== "last")) {
      const rises = node.outOf.map((arc): Term => [sail(arc), rise(arc)]);
      const arrival = times(1, node.into.map(reading));
      model.addRow(`clock_at_${node.name}`, [...arrival, ...rises, ...times(-1, node.outOf.map(reading))], "=", 0);

      // A port's call nodes are used in their order, so that a route has one path only.
      const before = network.nodesAt(node.port).find(({ role, rank }) => role === "call" && rank === node.rank - 1);
      if (!before) continue;
      model.addRow(`used_in_turn_${node.name}`, [...times(1, [visit(before)]), [visit(node), -1]], ">=", 0);
      const delay = [...arrival, ...times(-1, before.into.map(reading))];
      model.addRow(`reached_in_turn_${node.name}`, [...delay, [visit(node), -latest]], ">=", -latest);
    }
  }

  /** A lap waits for `minLapTime`, and one that may begin anywhere begins at its lowest port. */
  private addLap(priceOfTime: number): void {
    const { model, network } = this;
    const { instance, limits } = network.reach;
    const { minLapTime = 0 } = instance.voyage;
    if (minLapTime > 0 && priceOfTime > 0) {
      const wait = model.addVariable("wait", minLapTime, { gain: -priceOfTime });
      const counted = this.duration().map(([sail, time]): Term => [sail, Math.min(time, minLapTime)]);
      model.addRow("min_lap_time", [...counted, [wait, 1]], ">=", minLapTime);
    }
    const firsts = network.nodes.filter(({ role }) => role === "first");
    for (const node of limits.firsts.length > 1 ? network.nodes.filter(({ role }) => role === "call") : []) {
      const higher = firsts.filter(({ port }) => port > node.port);
      model.addRow(`lowest_first_${node.name}`, times(1, [node, ...higher].map(this.visit)), "<=", 1);
    }
  }
}
