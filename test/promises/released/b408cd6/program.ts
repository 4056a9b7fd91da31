// A user's program, written against commit b408cd6. It uses what that added, and prints what it finds as JSON.
import type * as Now from "dutch-trader";
import { bestLoop, check, explain, generate, loadInstance, solve, whyNot } from "dutch-trader";

const round = (value: number | null): number | null => value && Math.round(value * 1e4) / 1e4;
const options: Now.SolveOptions = { seconds: 100, threads: 1 };

const books: Now.Instance = await loadInstance("b408cd6/books.json");
const orders: Now.Order[] = books.ports.flatMap(({ market = {} }) => Object.values(market).flatMap(({ asks = [] }) => asks));
const plan: Now.Result = await solve(books, options);
if (plan.profit === null) throw new Error(plan.reason);
const subject: Now.Subject = { port: "Skye" };
const why: Now.WhyNot = await whyNot(books, plan, subject, options);
const { hauls } = await explain(books, plan, options);

const units: Now.Units = { money: "fl" };
const roads: Now.LoopInstance = await loadInstance("b408cd6/lanes-tables", { loop: true, overrides: { units, maxStops: 3 } });
const lanes: Now.Lane[] = roads.travel.lanes ?? [];
const waypoints: Now.Waypoint[] = roads.waypoints ?? [];
const loop: Now.LoopResult = await bestLoop(roads, options);
const verdict: Now.LoopVerdict = check(roads, loop);

const generated = generate({ family: "lumpy", map: "river", ports: 4, goods: 2, books: 2, volumes: true, lanes: true });

console.log(
  JSON.stringify({
    counts: [orders.length, lanes.length, waypoints.length],
    plan: [plan.status, round(plan.profit), round(hauls.reduce((sum, { profit }) => sum + profit, 0))],
    why: [round(why.profit), round(why.loss)],
    loop: [loop.status, round(loop.rate), verdict.valid, round(verdict.rate)],
    generated,
  }),
);
