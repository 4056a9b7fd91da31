import { whole, wholeBetween } from "../../model/expect.js";
import type { Instance, Port, Quote } from "../../model/instance.js";
import { MOST_GOODS } from "../../model/limits.js";
import { counted } from "../../model/wording.js";
import { type Line, oneTo } from "./lines.js";
import type { Section, TsplibFile } from "./tsplib-file.js";

interface Need {
  readonly name: string;
  readonly units: number;
  readonly line: Line;
  offered: number;
  dearest: number;
}

/**
 * A list of goods to buy at the least cost. Home pays more for a unit than any detour and price come to, so every best plan
 * buys the whole list. There is cash for any such plan.
 */
export function purchaser(file: TsplibFile, distances: number[][], ports: Port[], depot: number): Instance {
  const needs = needsIn(file.section("DEMAND_SECTION"));
  const markets = marketsIn(file.section("OFFER_SECTION"), needs, ports.length, depot);
  for (const { name, units, offered, line } of needs) {
    if (offered < units) throw line.fault(`${name} needs ${counted(units, "unit")}, but the markets offer ${offered}.`);
  }
  const longestLegs = distances.map((row) => Math.max(...row));
  const bid = Math.floor(2 * Math.max(...longestLegs) + Math.max(0, ...needs.map(({ dearest }) => dearest))) + 1;
  markets[depot] = Object.fromEntries(needs.map(({ name, units }) => [name, { bid, demand: units }]));
  const outlay = [...longestLegs, ...needs.map(({ units, dearest }) => units * dearest)];
  return {
    version: 1,
    voyage: {
      capital: Math.ceil(outlay.reduce((sum, cost) => sum + cost)),
      capacity: needs.reduce((sum, { units }) => sum + units, 0),
      start: ports[depot].name,
    },
    travel: { time: distances, cost: distances },
    goods: needs.map(({ name }) => ({ name })),
    ports: ports.map((port, at) => ({ ...port, market: markets[at] })),
  };
}

/** A count, then a line `good units` for each good. */
function needsIn(section: Section): Need[] {
  const [head, ...lines] = section.lines;
  if (!head) throw section.fault(-1, "DEMAND_SECTION is empty. Give the number of goods, and a line for each.");
  const count = head.last("the number of goods", wholeBetween(0, MOST_GOODS));
  if (lines.length !== count) throw head.fault(`promises ${counted(count, "good")}, but ${lines.length} follow.`);
  const needs: Need[] = [];
  for (const line of lines) {
    const good = line.take("the good", oneTo(count));
    if (needs[good - 1]) throw line.fault(`good ${good} is given twice. Remove one.`);
    needs[good - 1] = { name: `good ${good}`, units: line.last("the units", whole), line, offered: 0, dearest: 0 };
  }
  return needs;
}

/** For each node a line of its number and a count, then `good price units` for each offer. Adds the offers to the needs. */
function marketsIn(section: Section, needs: Need[], nodeCount: number, depot: number): Record<string, Quote>[] {
  const markets: Record<string, Quote>[] = [];
  for (const line of section.lines) {
    const node = line.take("the market", oneTo(nodeCount));
    const count = line.take("the number of offers", whole);
    if (markets[node - 1]) throw line.fault(`market ${node} is given twice. Remove one.`);
    if (line.remaining !== 3 * count)
      throw line.fault(
        `promises ${counted(count, "offer")} of good, price and units, but ${line.remaining} numbers follow.`,
      );
    if (node - 1 === depot && count > 0)
      throw line.fault(`node ${node} is home, which sells nothing. Move its offers.`);
    const market: Record<string, Quote> = {};
    while (line.remaining > 0) {
      const need = needs[line.take("a good", oneTo(needs.length)) - 1];
      if (market[need.name]) throw line.fault(`${need.name} is offered twice. Remove one.`);
      const [ask, supply] = [line.take(`the price of ${need.name}`), line.take(`the units of ${need.name}`, whole)];
      market[need.name] = { ask, supply };
      need.offered += supply;
      need.dearest = Math.max(need.dearest, ask);
    }
    markets[node - 1] = market;
  }
  for (let node = 0; node < nodeCount; node++) {
    if (!markets[node] && node !== depot)
      throw section.fault(-1, `OFFER_SECTION has no line for market ${node + 1}. Is the file whole?`);
  }
  return markets;
}
