// The walk table alone, against every walk written out. With whole times and steps of 1, it must be exact.
import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { ArcGains } from "../../src/solvers/bounds/arc-gains.js";
import { ArcScan } from "../../src/solvers/bounds/arcs.js";
import { LegRelaxation } from "../../src/solvers/bounds/leg-relaxation.js";
import { Multipliers } from "../../src/solvers/bounds/multipliers.js";
import { relaxationOf } from "../../src/solvers/bounds/relaxation-of.js";
import { TimeGrid } from "../../src/solvers/bounds/time-grid.js";
import { WalkDp } from "../../src/solvers/bounds/walk-dp.js";
import { DEFAULT_PARAMETERS } from "../../src/solvers/interface/parameters.js";
import { ANY } from "../../src/solvers/problem/problem.js";
import { forSeeds } from "../support/arbitraries.js";
import { problemOf } from "../support/solving.js";

const PORTS = 5;
const MAX_TIME = 16;

/** A map without goods, on which each call earns a prize. The first port is home. */
function prizeMap(seed, hasWindows) {
  const random = new Random(seed);
  const each = (make) => Array.from({ length: PORTS }, (_, port) => make(port));
  const matrix = (least) => each(() => each(() => least + random.below(4)));
  const window = () => {
    const from = random.below(14);
    return { from, to: from + random.below(4), ...(random.below(2) && { every: 5 + random.below(4) }) };
  };
  const ports = each((port) => ({
    name: `p${port}`,
    stay: random.below(2),
    ...(hasWindows && random.below(4) && { windows: [window(), window()].slice(random.below(2)) }),
  }));
  const voyage = { capital: 1e6, capacity: 0, maxTime: MAX_TIME, startTime: random.below(3) };
  const instance = { version: 1, voyage, travel: { time: matrix(1), cost: matrix(0) }, goods: [], ports };
  return { instance, prizes: each(() => random.below(12)) };
}

function bestByTable({ instance, prizes }, unit) {
  const problem = problemOf(instance);
  // With steps of more than 1, each of the four ports of call can be rounded up by less than a step at each of its visits.
  const grid = new TimeGrid(problem.maxTime, problem.maxCalls, unit, unit > 1 ? MAX_TIME * (1 - 1 / unit) : 0);
  const relaxation = { ...relaxationOf(problem, 1, Infinity, DEFAULT_PARAMETERS.bound), grid };
  const host = {
    legTime: (from, to) => problem.legs.time(from, to),
    legCost: (from, to) => problem.legs.cost(from, to),
  };
  const scan = new ArcScan(host, problem, relaxation);
  while (!scan.isDone) scan.step();
  const multipliers = new Multipliers(problem, grid.total);
  multipliers.visitBonus.set(prizes);
  const gains = new ArcGains(problem, new LegRelaxation(problem, relaxation, multipliers), multipliers, scan.arcs);
  for (gains.forget(); !gains.isReady; ) gains.prepareNext();
  const table = new WalkDp(problem, relaxation, gains, multipliers);
  for (table.begin(ANY); !table.isFilled; ) table.fillStep();
  return table.fromOrigin(0);
}

/** A walk may repeat ports, but not turn straight back to a port of call. */
function bestOfAllWalks({ instance: { voyage, travel, ports }, prizes }) {
  const isOpen = ({ windows = [{ from: 0, to: Infinity }] }, clock) =>
    windows.some(({ from, to, every }) =>
      every ? (clock - from + 100 * every) % every <= to - from : from <= clock && clock <= to,
    );
  const begin = (port, time) =>
    time > MAX_TIME || isOpen(ports[port], voyage.startTime + time) ? time : begin(port, time + 1);
  const onward = (port, previous, time) => {
    if (time > MAX_TIME) return -Infinity;
    const values = ports.map(({ stay }, next) => {
      if (next === port || (next > 0 && next === previous)) return -Infinity;
      const begins = begin(next, time + travel.time[port][next]);
      const rest = next > 0 ? prizes[next] + onward(next, port, begins + stay) : begins <= MAX_TIME ? 0 : -Infinity;
      return rest - travel.cost[port][next];
    });
    return Math.max(...values);
  };
  return onward(0, 0, begin(0, 0));
}

test.each([
  ["without", false],
  ["with", true],
])("%s windows, the table has the best walk's value, and no less on a coarser grid", (_, hasWindows) =>
  forSeeds(60, (seed) => {
    const map = prizeMap(seed, hasWindows);
    const best = bestOfAllWalks(map);
    expect(bestByTable(map, 1)).toBeCloseTo(best, 6);
    expect(bestByTable(map, 2.5)).toBeGreaterThanOrEqual(best);
  }),
);
