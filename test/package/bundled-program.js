// A user's program, to be bundled. It reaches each part of the library that is loaded on demand.
import { readInstance, solve } from "dutch-trader";

export async function answersFor({ instance, workbook }) {
  const profitOf = (solving) =>
    solving.then(
      ({ profit }) => profit,
      ({ message }) => message,
    );
  const fromWorkbook = await readInstance([{ name: "voyage.xlsx", bytes: Uint8Array.from(workbook) }]);
  return {
    search: await profitOf(solve(instance, { solver: "search", threads: 2, iterations: 500 })),
    workbook: await profitOf(solve(fromWorkbook, { seconds: 100 })),
    milp: await profitOf(solve(fromWorkbook, { solver: "milp", seconds: 100 })),
  };
}
