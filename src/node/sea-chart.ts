import { readFileSync } from "node:fs";

/** Takes the place of model/travel/sea/chart-text.ts in Node, where a file can be read without waiting, once it is needed. */
export function chartText(): string {
  return readFileSync(new URL("./sea-chart.txt", import.meta.url), "latin1");
}
