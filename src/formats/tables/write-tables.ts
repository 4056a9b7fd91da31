import type { Instance } from "../../model/instance.js";
import { PORT_FIELDS } from "./headers.js";
import type { Cell } from "./table.js";

/** An instance as the tables that read back to it. */
export function tablesOf(instance: Instance): Record<string, Cell[][]> {
  const { ports, goods, travel } = instance;
  const portFields = PORT_FIELDS.filter(
    (field) => field === "fee" || field === "stay" || ports.some((port) => port[field] !== undefined),
  );
  const quotes = ports.flatMap(({ name, market = {} }) =>
    Object.entries(market).map(([good, { ask, bid, supply, demand }]) => [name, good, ask, bid, supply, demand]),
  );
  return {
    market: [["port", "good", "ask", "bid", "supply", "demand"], ...quotes],
    ports: [["port", ...portFields], ...ports.map((port) => [port.name, ...portFields.map((field) => port[field])])],
    goods: [["good", "weight"], ...goods.map(({ name, weight }) => [name, weight])],
    ...(travel.time && { legs: legRows(instance, travel.time) }),
    voyage: [["setting", "value"], ...settingRows(instance)],
  };
}

function legRows({ ports, travel: { cost } }: Instance, time: (number | null)[][]): Cell[][] {
  const rows: Cell[][] = [["from", "to", "time", ...(cost ? ["cost"] : [])]];
  for (const [from, origin] of ports.entries()) {
    for (const [to, destination] of ports.entries()) {
      const figures = cost ? [time[from][to], cost[from][to]] : [time[from][to]];
      const goesWithoutSaying = figures.every((figure) => figure === (from === to ? 0 : null));
      if (!goesWithoutSaying) rows.push([origin.name, destination.name, ...figures.map((figure) => figure ?? "none")]);
    }
  }
  return rows;
}

function settingRows({ name, description, voyage, travel: { speed, costPerDistance, maxLeg } }: Instance): Cell[][] {
  return Object.entries({ name, description, ...voyage, speed, costPerDistance, maxLeg }).flatMap(
    ([setting, value]): Cell[][] => {
      if (typeof value !== "object") return value === undefined ? [] : [[setting, value]];
      const items = Array.isArray(value) ? value : Object.entries(value).map(([good, units]) => `${good}=${units}`);
      return (items.length > 0 ? items : [undefined]).map((item) => [setting, item]);
    },
  );
}
