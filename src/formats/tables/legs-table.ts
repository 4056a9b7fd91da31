import type { Port, Travel } from "../../model/instance.js";
import { quoted } from "../../model/wording.js";
import type { NumberReader } from "./numbers.js";
import { numberIn, type Register } from "./register.js";
import { isBlank, type Table } from "./table.js";

/** Only the legs listed exist, each one way. An empty time is no leg, and an empty cost is free. */
export function readLegs(table: Table, numbers: NumberReader, ports: Register<Port>): Travel {
  const [fromOf, toOf] = [ports.indexIn(table, "from"), ports.indexIn(table, "to")];
  const ends = table.body.map((row) => [fromOf(row), toOf(row)]);
  const columns = numbers.read(["time", "cost"]);
  const size = ports.items.length;
  const [time, cost] = [0, 1].map(() =>
    ports.items.map((_, from) => new Array<number | null>(size).fill(null).fill(0, from, from + 1)),
  );
  const firstRow = new Map<number, number>();
  const costCell = table.cells("cost");

  table.body.forEach((row, index) => {
    const [from, to] = ends[index];
    const legTime = numberIn(table, row, "time", columns.time) ?? null;
    const legCost =
      numberIn(table, row, "cost", columns.cost) ?? (isBlank(costCell(row)) && legTime !== null ? 0 : null);
    const earlier = firstRow.get(from * size + to);
    if (earlier !== undefined && (time[from][to] !== legTime || cost[from][to] !== legCost)) {
      const leg = `${quoted(ports.items[from].name)} to ${quoted(ports.items[to].name)}`;
      throw table.fault(
        row,
        time[from][to] === legTime ? "cost" : "time",
        `disagrees with row ${earlier + 1} about the leg from ${leg}. Remove one.`,
      );
    }
    firstRow.set(from * size + to, row);
    time[from][to] = legTime;
    cost[from][to] = legCost;
  });
  return table.has("cost") ? { time, cost } : { time };
}
