import { expect, test } from "vitest";
import { histogramCharts } from "../../src/report/page/histograms.js";
import { dtpHere, scratch } from "../support/cli.js";
import { edited, twoPorts } from "../support/instances.js";

const { save } = scratch();

const textOf = (html) =>
  html
    .replace(/<style>.*<\/style>/s, "")
    .replace(/(\s*<[^>]*>\s*)+/g, " ")
    .replaceAll("&quot;", '"');

test("a report states its input, the settings in force, the units and every warning", async () => {
  const crossed = edited(twoPorts({ salesTax: 0.1 }), ({ ports }) =>
    Object.assign(ports[1].market.pepper, { bid: 26 }),
  );
  const flags = ["--capacity", "20", "--units", "money=fl,weight=t", "--format", "html"];
  const { stdout, stderr } = await dtpHere(["solve", save("crossed.json", crossed), ...flags]);
  const text = textOf(stdout);
  for (const fact of [
    "crossed.json",
    "Capital 600 fl",
    "Hold 20 t",
    "Sales tax 10%",
    "Speed 2",
    "10 pepper at 60, tax 60",
  ])
    expect(text).toContain(fact);
  expect(stderr).toContain("Are ask and bid swapped?");
  expect(text).toContain('"Lisbon" bids 26 for "pepper" but asks only 25');
});

test("a loop's report has its rate and its leg back, and no setting that plays no part", async () => {
  const text = textOf((await dtpHere(["loop", save("two.json", twoPorts()), "--format", "html"])).stdout);
  // A lap earns 365 in a time of 53.
  expect(text).toMatch(/Rate 6\.89.*Then back to/s);
  expect(text).not.toContain("Capital 600");
});

test("histograms that are compared have the same axes, and bars of one width", () => {
  const statistics = (from, width, counts) => ({
    histogram: counts.map((runs, bin) => ({ from: from + bin * width, to: from + (bin + 1) * width, runs })),
  });
  const charts = histogramCharts([statistics(0, 10, [1, 2, 3, 4]), statistics(500, 20, [9, 1])], 30, 600);
  const [ticks, bars] = [/<text class="tick[^>]*>[^<]*/g, /(?<=<title>)[^<]*/g].map((pattern) =>
    charts.map(({ text }) => text.match(pattern)),
  );
  expect(ticks[0]).toEqual(ticks[1]);
  expect(bars).toEqual([
    ["0 to 20: 3", "20 to 40: 7"],
    ["500 to 520: 9", "520 to 540: 1"],
  ]);
});
