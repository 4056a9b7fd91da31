// A user's program, written against version 0.1.0. It uses each export, and prints what it finds as JSON.
import { readFile } from "node:fs/promises";
import type * as Now from "dutch-trader";
import {
  check,
  compete,
  explain,
  generate,
  InputError,
  loadInstance,
  parseInstance,
  readInstance,
  replan,
  simulate,
  solve,
  solveAverse,
} from "dutch-trader";

const warnings: string[] = [];
const overrides: Now.Overrides = { maxStops: 2, speed: 200 };
const loading: Now.LoadOptions = { overrides, onWarning: (message) => warnings.push(message) };
const reading: Now.ReadOptions = { ...loading, decimal: "point", columns: { ask: "ask" } };
const spice: Now.Instance = await loadInstance("spice-tables", reading);
const workbook: Now.SourceFile = { name: "baltic.xlsx", bytes: await readFile("baltic.xlsx") };
const baltic = await readInstance([workbook]);
const scenario: Now.Scenario = JSON.parse(await readFile("scenario.json", "utf8"));

const quote: Now.Quote = { ask: 25, supply: 15 };
const goods: Now.Good[] = [{ name: "pepper", weight: 2 }];
const ports: Now.Port[] = [
  { name: "Amsterdam", x: 0, y: 0, market: { pepper: { bid: 60 } } },
  { name: "Lisbon", x: 30, y: 40, fee: 10, stay: 3, market: { pepper: quote } },
];
const voyage: Now.Voyage = { capital: 600, capacity: 40, maxTime: 100 };
const travel: Now.Travel = { speed: 2, costPerDistance: 1.5 };
const small = parseInstance({ version: 1, voyage, travel, goods, ports });
const means: number = small.voyage.capital + small.voyage.capacity;

const reports: Now.Progress[] = [];
const options: Now.SolveOptions = { seconds: 100, threads: 1, onProgress: (progress) => reports.push(progress) };
const result: Now.Result = await solve(spice, options);
if (result.status !== "optimal") throw new Error(`The result is ${result.status}.`);
const last: Now.LoggedStop = result.stops[result.stops.length - 1];
const explanation: Now.Explanation = await explain(spice, result, { iterations: 20, threads: 1 });

const buying = (pepper: number): Now.Plan => {
  const stops: Now.Stop[] = [
    { port: "Amsterdam" },
    { port: "Lisbon", buy: { pepper } },
    { port: "Amsterdam", sell: { pepper } },
  ];
  return { stops };
};
const verdict: Now.Verdict = check(small, buying(16));
const broken: Now.Rule[] = verdict.violations.map(({ rule }: Now.Violation) => rule);

const own: Now.Solver = {
  name: "ten units",
  async solve(_: Now.Instance, context: Now.SolverContext) {
    await context.pause();
    if (!context.shouldStop()) context.offer(buying(10));
    context.bound(400);
  },
};
const greedy: Now.GreedyParameters = { rule: "best", lookAhead: 2, improve: "2-opt" };
const aco: Now.AcoParameters = { ants: 3, alpha: 1, beta: 2, evaporation: 0.4, deposit: 50 };
const gaBeam: Now.GaBeamParameters = { population: 6, generations: 3, beamWidth: 2, elites: 1 };
const bySolver: Record<string, number | null> = {};
for (const solver of ["auto", "search", "exact", "milp", "brute-force", "greedy", "aco", "ga-beam", own]) {
  const found = await solve(small, { solver, greedy, aco, gaBeam, iterations: 200, threads: 1 });
  bySolver[found.solver] = found.profit;
}

const uncertainty: Now.Uncertainty | undefined = scenario.uncertainty;
const policies: Now.Policy[] = ["plan"];
const simulating: Now.SimulateOptions = { uncertainty, policies, runs: 20, seed: 3 };
const simulation: Now.Simulation = await simulate(spice, result, simulating);
const caution: Now.AverseOptions = { uncertainty: { volatility: 0.01 }, runs: 20, iterations: 50, threads: 1 };
const cautious: Now.AverseResult = await solveAverse(small, caution);

const events: Now.NewsEvent[] = [{ port: "Amsterdam", good: "pepper", bid: 70 }];
const news: Now.ReplanOptions = { at: "Lisbon", events };
const replanning: Now.Replanning = await replan(small, buying(15), news);
const merchants: Now.Merchant[] = [{ name: "first" }, { name: "second", capacity: 0 }];
const rivalry: Now.CompeteOptions = { merchants, rounds: 3 };
const competition: Now.Competition = await compete(small, rivalry);

const families: Now.Family[] = ["uniform", "spatial", "lumpy"];
const random = families.map((family): Now.GenerateOptions => ({ family, ports: 3, goods: 2, seed: 5 })).map(generate);
const fault = await solve(small, { seconds: -1 }).catch((error) => error instanceof InputError && error.place);

console.log(
  JSON.stringify({
    warnings,
    means,
    cargo: baltic.voyage.cargo,
    profit: result.profit.toFixed(4),
    finalCash: last.cash.toFixed(4),
    reported: reports[reports.length - 1].profit?.toFixed(4),
    hauled: explanation.hauls.reduce((sum, { profit }) => sum + profit, 0).toFixed(4),
    broken,
    bySolver,
    simulated: simulation.mean.toFixed(4),
    cautious: cautious.profit,
    replanned: replanning.profit,
    competed: competition.merchants.map(({ name, profit }) => [name, profit]),
    random,
    fault,
  }),
);
