import { timetable } from "./course.js";
import { distance, legsOf } from "./legs.js";
import { avoidedNames, holds, portsMeant, requiredPorts } from "./rules.js";

const LONGEST_ROUTE = 16;

/** The rules that do not depend on trades, for the voyages of an instance or for its loops. Routes are port indices. */
export class Routes {
  constructor(instance, isLoop) {
    const { voyage, ports } = instance;
    Object.assign(this, { instance, isLoop, legs: legsOf(instance) });
    this.indexOf = (name) => ports.findIndex((port) => port.name === name);
    this.starts = portsMeant(instance, voyage.start ?? ports[0].name);
    this.ends = voyage.end === undefined ? undefined : portsMeant(instance, voyage.end);
    this.startTime = isLoop ? 0 : (voyage.startTime ?? 0);
    this.mostVisits = ports.map(({ maxVisits = voyage.maxVisits ?? 1 }) => (maxVisits === "*" ? Infinity : maxVisits));
    const isNear = (port) => voyage.within === undefined || holds(distance(ports[this.starts[0]], port), voyage.within);
    const avoided = avoidedNames(instance);
    this.allowed = [...ports.keys()].filter((index) => !avoided.includes(ports[index].name) && isNear(ports[index]));
    this.required = requiredPorts(instance);
  }

  staysHome(route) {
    return !this.isLoop && route.length === 2 && route[0] === route[1];
  }

  /** Whether a route can be sailed in time, with these steps of contracts at its stops. Steps never make it quicker. */
  isInTime(route, steps) {
    const { leave } = timetable(this, route, steps).at(-1);
    return leave < Infinity && holds(leave - this.startTime, this.instance.voyage.maxTime ?? Infinity, leave);
  }

  /** The first rule that a route breaks, if any. */
  brokenRule(route) {
    const { maxStops = Infinity } = this.instance.voyage;
    const [first, last] = [route[0], route.at(-1)];
    if (route.length < 2) return "fewer than two stops";
    if (!route.every((port) => this.allowed.includes(port))) return "a port is unknown, avoided or too far";
    if (!this.required.every((port) => route.includes(port))) return "a required port is missed";
    if (!this.isLoop) {
      if (!this.starts.includes(first)) return "the wrong first port";
      if (!(this.ends ?? [first]).includes(last)) return "the wrong last port";
    }
    const counted = !this.isLoop && first === last ? route.slice(1) : route;
    if (counted.some((port) => visits(counted, port) > this.mostVisits[port])) return "a port is visited too often";
    if (route.length - (this.isLoop ? 0 : 2) > maxStops) return "too many stops";
    return this.isInTime(route) ? undefined : "a leg is missing, a port is shut, or time runs out";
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
        if (port === here || time === Infinity || !holds(time, maxTime, this.startTime + time)) continue;
        if (this.isLoop && port < route[0]) continue;
        keepIfLegal([...route, port]);
        if (visits(route, port) < this.mostVisits[port]) extend([...route, port], time);
      }
    };
    for (const first of this.isLoop ? this.allowed : this.starts) {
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
