import type { Leg, ReachableLegs } from "./reachable-legs.js";

/** A stop that a route may make. A lap is split at its first port: it buys at a first node, and sells at a last one. */
export interface Node {
  readonly port: number;
  readonly role: "first" | "call" | "last";
  /** Of a call, from 0: its place among all calls in a layered network, and else among those at its port. */
  readonly rank: number;
  /** Made of the port's number, since a user's name could break a model file. */
  readonly name: string;
  readonly into: Arc[];
  readonly outOf: Arc[];
}

/** A leg between two nodes. Its time includes any stay at its end. */
export interface Arc {
  readonly from: Node;
  readonly to: Node;
  readonly time: number;
  readonly cost: number;
  readonly name: string;
}

/**
 * Every route is a path from a first node to a last one. A port has a node for each call that it can have. Where that
 * makes more arcs, it has one for each place in the route instead, and the network is layered: it has no cycles.
 */
export class Network {
  readonly nodes: Node[] = [];
  readonly arcs: Arc[] = [];
  readonly isLayered: boolean;
  private readonly nodesByPort = new Map<number, Node[]>();

  /** Leaves out the legs that `mayUse` turns down. */
  constructor(
    readonly reach: ReachableLegs,
    mayUse: (leg: Leg) => boolean,
  ) {
    const { limits, legs, callsAt, mostCalls } = reach;
    this.isLayered = isLayeredFor(reach);
    const [origins, targets] = [new Set(legs.map(({ from }) => from)), new Set(legs.map(({ to }) => to))];
    const endName = (name: string, ends: readonly number[], port: number) =>
      ends.length > 1 ? `${name}_p${port}` : name;
    for (const port of limits.firsts)
      if (origins.has(port)) this.addNode(port, "first", 0, endName("start", limits.firsts, port));
    for (const [port, calls] of callsAt) {
      const count = this.isLayered ? mostCalls : Math.min(calls, mostCalls);
      for (let rank = 0; rank < count; rank++)
        this.addNode(port, "call", rank, `p${port}${count > 1 ? `v${rank + 1}` : ""}`);
    }
    for (const port of limits.lasts)
      if (targets.has(port)) this.addNode(port, "last", 0, endName("end", limits.lasts, port));

    for (const leg of legs.filter(mayUse)) {
      const targets = this.nodesAt(leg.to);
      const [calls, last] = [
        targets.filter(({ role }) => role === "call"),
        targets.find(({ role }) => role === "last"),
      ];
      for (const from of this.nodesAt(leg.from).filter(({ role }) => role !== "last")) {
        const layer = from.role === "first" ? 0 : from.rank + 1;
        const nextCalls = this.isLayered ? calls.slice(layer, layer + 1) : calls.slice(0, layer === 0 ? 1 : undefined);
        for (const to of nextCalls) this.addArc(from, to, leg);
        if (last && !(limits.isRoundTrip && from.role === "first")) this.addArc(from, last, leg);
      }
    }
  }

  nodesAt(port: number): readonly Node[] {
    return this.nodesByPort.get(port) ?? [];
  }

  /** The arcs of a route of port indices, if the network has them all. */
  pathOf(route: readonly number[]): Arc[] | undefined {
    const nodes = route.map((port, stop) => {
      const role = stop === 0 ? "first" : stop < route.length - 1 ? "call" : "last";
      const rank = this.isLayered ? stop - 1 : route.slice(1, stop).filter((other) => other === port).length;
      return this.nodesAt(port).find((node) => node.role === role && (role !== "call" || node.rank === rank));
    });
    const arcs = nodes.slice(1).map((to, stop) => nodes[stop]?.outOf.find((arc) => arc.to === to));
    return arcs.every((arc) => arc !== undefined) ? arcs : undefined;
  }

  /** No route leaves the node sooner. */
  earliestAt({ role, port }: Node): number {
    return role === "first" ? 0 : this.reach.earliest[port];
  }

  /** No route ends sooner after leaving the node. */
  remainingAfter({ role, port }: Node): number {
    return role === "last" ? 0 : this.reach.remaining[port];
  }

  private addNode(port: number, role: Node["role"], rank: number, name: string): void {
    const node = { port, role, rank, name, into: [], outOf: [] };
    this.nodes.push(node);
    if (this.nodesByPort.has(port)) this.nodesByPort.get(port)?.push(node);
    else this.nodesByPort.set(port, [node]);
  }

  private addArc(from: Node, to: Node, leg: Leg): void {
    const time = leg.time + (to.role === "call" || this.reach.isLoop ? this.reach.stayAt(to.port) : 0);
    if (!this.reach.isInTime(this.earliestAt(from) + time + this.remainingAfter(to))) return;
    const arc = { from, to, time, cost: leg.cost, name: `${from.name}_${to.name}` };
    for (const list of [this.arcs, from.outOf, to.into]) list.push(arc);
  }
}

function isLayeredFor({ callsAt, mostCalls }: ReachableLegs): boolean {
  return mostCalls <= Math.max(1, ...callsAt.values()) ** 2;
}

/** The most arcs that a network can have, and nodes at a port, without building it. */
export function networkSize(reach: ReachableLegs): { arcs: number; nodesAt(port: number): number } {
  const { legs, callsAt, mostCalls, limits } = reach;
  const isLayered = isLayeredFor(reach);
  const [firsts, lasts] = [new Set(limits.firsts), new Set(limits.lasts)];
  const calls = (port: number): number => (isLayered && callsAt.has(port) ? mostCalls : (callsAt.get(port) ?? 0));
  let arcs = 0;
  for (const { from, to } of legs) {
    arcs += isLayered ? Math.min(calls(from), calls(to)) : calls(from) * calls(to);
    arcs += Number(firsts.has(from)) + (lasts.has(to) ? calls(from) : 0);
  }
  return { arcs, nodesAt: (port) => calls(port) + Number(firsts.has(port)) + Number(lasts.has(port)) };
}
