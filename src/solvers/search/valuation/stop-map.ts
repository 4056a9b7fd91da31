// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../../math/primitives.js";
import { NO_STOP, Route } from "../../route/route.js";
import type { TimedRoute } from "../../route/timed-route.js";
import { NO_STEP } from "../../route/visits.js";

/** Turns a timed route's visits into stops, and tells where each stop was before the last change. */
export class StopMap {
  readonly stops: Route;
  /** Where each earlier stop is now, and where each stop was; `NO_STOP` if nowhere. */
  readonly newStop: Int32Array;
  readonly oldStop: Int32Array;

  constructor(private readonly route: TimedRoute) {
    const { problem } = route;
    this.stops = new Route(problem);
    this.newStop = new Int32Array(problem.mostStops);
    this.oldStop = new Int32Array(problem.mostStops);
  }

  /** The visits' origins count up to `oldLast`. Of two parts of a stop, the first takes its place. */
  update(oldLast: Int): Route {
    const { route, stops, newStop, oldStop } = this;
    const { nodes, steps, origins } = route;
    let stop = -1;
    newStop.fill(NO_STOP, 0, oldLast + 1);
    stops.consignments.count = 0;
    for (let visit = 0; visit <= route.last; visit++) {
      const origin = origins[visit];
      if (route.beginsStop(visit)) this.put(++stop, nodes[visit]);
      if (steps[visit] !== NO_STEP) stops.consignments.add(stop, steps[visit]);
      if (origin === NO_STOP || oldStop[stop] !== NO_STOP || newStop[origin] !== NO_STOP) continue;
      oldStop[stop] = origin;
      newStop[origin] = stop;
    }
    while (stops.last > stop) stops.pop();
    if (route.problem.isCyclic && oldStop[stop] === NO_STOP) oldStop[stop] = oldStop[0];
    return stops.close();
  }

  /** Makes the present stops the visits' origins. */
  adopt(): void {
    const { route } = this;
    for (let visit = 0, stop = -1; visit <= route.last; visit++) {
      stop += bit(route.beginsStop(visit));
      route.origins[visit] = route.nodes[visit] === route.open ? NO_STOP : stop;
    }
  }

  /** The stops before the first change stay as they are. */
  private put(stop: Int, node: Int): void {
    const { stops } = this;
    this.oldStop[stop] = NO_STOP;
    if (stop <= stops.last && stops.nodes[stop] === node) return;
    while (stops.last >= stop) stops.pop();
    stops.push(node);
  }
}
