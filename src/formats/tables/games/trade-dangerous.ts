import { InputError } from "../../../model/input-error.js";
import { quoted } from "../../../model/wording.js";
import { Grid } from "../grid/grid.js";

const HEADERS = ["System", "Station", "Category", "Item", "Paying", "Asking", "Demand", "Supply", "Modified"];
const STOCK = String.raw`(\?|-|n/a|unk|bug|\d+[?LMH]?|-?\d+L-?\d+)`;
const TIME = String.raw`\d\d:\d\d\S*`;
const PRICES = new RegExp(
  String.raw`^(\S.*?) (\d+) (\d+)(?: ${STOCK} ${STOCK})?(?: (now|\d{4}-\d\d-\d\d(?:[ T]${TIME})?|${TIME}))?$`,
  "i",
);

/** Trade Dangerous's text: `@ SYSTEM/Station`, `+ Category`, then good, bid, ask, and perhaps demand, supply and date. */
export function pricesGrid(source: string, text: string): Grid {
  const grid = new Grid(source, undefined, "line");
  grid.add(-1, HEADERS);
  let [system, station, category] = ["", "", ""];
  text.split(/\r*\n|\r/).forEach((raw, row) => {
    const line = raw.replace(/(^|\s)#.*/, "").trim();
    if (line.startsWith("@")) {
      const slash = line.indexOf("/");
      [system, station] = [line.slice(1, Math.max(slash, 1)), line.slice(Math.max(slash, 0) + 1)];
    } else if (line.startsWith("+")) category = line.slice(1);
    else if (line !== "") {
      const [, good, bid, ask, demand, supply, date] =
        (line.length < 300 && PRICES.exec(line.replace(/\s+/g, " "))) || [];
      if (good === undefined || station === "") {
        const expected = station === "" ? "@ SYSTEM/Station" : "a good, what the station pays and what it asks";
        throw new InputError(
          `line ${row + 1}`,
          `expected ${expected}, found ${quoted(line)}. Correct or remove the line.`,
        );
      }
      // Its times are SQLite's, where one without a day is on the first of 2000.
      const dated = date?.replace(/^(?=\d\d:)/, "2000-01-01 ") ?? "now";
      grid.add(row, [system, station, category, good, bid, ask, unitsIn(demand), unitsIn(supply), dated]);
    }
  });
  return grid;
}

/** Units come with a level, as in 1200M. A dash is none, and a question mark unknown. */
function unitsIn(stock = "?"): number | undefined {
  if (/^(-|n\/a)$/i.test(stock)) return 0;
  return /^\d/.test(stock) ? Number.parseInt(stock, 10) : undefined;
}
