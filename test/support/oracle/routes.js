import { distance, legsOf } from "./legs.js";
import { holds, toExact } from "./rules.js";

const LONGEST_ROUTE = 16;

/** The rules that do not depend on trades, for the voyages of an instance or for its loops. Routes are port indices. */
export class Routes {
  constructor(instance, isLoop) {
    const { voyage, ports } = instance;
    Object.assign(this, { instance, isLoop, legs: legsOf(instance) });
    this.indexOf = (name) => ports.findIndex((port) => port.name === name);
    this.start = voyage.start === "*" ? "*" : this.indexOf(voyage.start ?? ports[0].name);
    this.mostVisits = ports.map(({ maxVisits = voyage.maxVisits ?? 1 }) => (maxVisits === "*" ? Infinity : maxVisits));
    const isAvoided = ({ name }) => voyage.avoid?.includes(name);
    const isNear = (port) => voyage.within === undefined || holds(distance(ports[this.start], port), voyage.within);
    const select = (test) => [...ports.keys()].filter((index) => test(ports[index]));
    this.allowed = select((port) => !isAvoided(port) && isNear(port));
    this.required = select((port) => (voyage.visitAll ? !isAvoided(port) : voyage.via?.includes(port.name)));
  }

  staysHome(route) {
    return !this.isLoop && route.length === 2 && route[0] === route[1];
  }

  /** The time of a route, and what is paid on arrival at each stop. The time is infinite if a leg is missing. */
  passage(route) {
    let time = 0;
    const dues = route.map((to, stop) => {
      if (this.staysHome(route) || (stop === 0 && !this.isLoop)) return 0n;
      const [from, { fee = 0, stay = 0 }] = [route.at(stop - 1), this.instance.ports[to]];
      const leg = this.legs[from][to];
      time += from === to ? Infinity : leg.time + (this.isLoop || stop < route.length - 1 ? stay : 0);
      return time < Infinity ? toExact(leg.cost) + toExact(fee) : 0n;
    });
    return { time, dues };
  }

  /** The first rule that a route breaks, if any. */
  brokenRule(route) {
    const { end, maxStops = Infinity, maxTime = Infinity } = this.instance.voyage;
    const [first, last] = [route[0], route.at(-1)];
    if (route.length < 2) return "fewer than two stops";
    if (!route.every((port) => this.allowed.includes(port))) return "a port is unknown, avoided or too far";
    if (!this.required.every((port) => route.includes(port))) return "a required port is missed";
    if (!this.isLoop) {
      if (this.start !== "*" && first !== this.start) return "the wrong first port";
      if (end !== "*" && last !== (end === undefined ? first : this.indexOf(end))) return "the wrong last port";
    }
    const counted = !this.isLoop && first === last ? route.slice(1) : route;
    if (counted.some((port) => visits(counted, port) > this.mostVisits[port])) return "a port is visited too often";
    if (route.length - (this.isLoop ? 0 : 2) > maxStops) return "too many stops";
    const { time } = this.passage(route);
    if (time === Infinity) return "a leg is missing";
    return holds(time, maxTime, time) ? undefined : "too much time";
  }

  /** Every legal route. A loop begins at its lowest port, since where it begins changes nothing. */
  all() {
    const { maxStops = Infinity, maxTime = Infinity } = this.instance.voyage;
    const found = [];
    const keepIfLegal = (route) => this.brokenRule(route) === undefined && found.push(route);
    const extend = (route, elapsed) => {
      if (route.length >= maxStops + (this.isLoop ? 0 : 2)) return;
      if (route.length > LONGEST_ROUTE) throw new Error("The routes are too long for the oracle.");
      const here = route.at(-1);
      const stay = route.length > 1 ? (this.instance.ports[here].stay ?? 0) : 0;
      for (const port of this.allowed) {
        const time = elapsed + stay + this.legs[here][port].time;
        if (port === here || time === Infinity || !holds(time, maxTime, time)) continue;
        if (this.isLoop && port < route[0]) continue;
        keepIfLegal([...route, port]);
        if (visits(route, port) < this.mostVisits[port]) extend([...route, port], time);
      }
    };
    for (const first of this.isLoop || this.start === "*" ? this.allowed : [this.start]) {
      keepIfLegal([first, first]);
      extend([first], 0);
    }
    return found;
  }

  /** A voyage's profit, or a loop's rate: infinite if a lap gains in no time. */
  score(profit, time) {
    if (!this.isLoop || profit === 0) return profit;
    return profit / Math.max(time, this.instance.voyage.minLapTime ?? 0);
  }
}

const visits = (route, port) => route.reduce((count, other) => count + (other === port), 0);
