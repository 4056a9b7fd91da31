import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import { foldName } from "../../src/model/names.js";
import { counted, figure } from "../../src/model/wording.js";
import { isEmpty, type Row, SHEET_TITLES, type SheetName, shownColumns } from "../sheets/columns.js";
import { sheetsFor } from "../sheets/faults.js";
import { readAgain } from "../state/importing.js";
import { cellFaults, form, sheets } from "../state/instance.js";
import { openSheet, showCell, wantedCell } from "../state/screen.js";
import { source } from "../state/work.js";
import { Switch } from "./fields.js";
import { Grid } from "./grid.js";
import { Icon, Segments } from "./parts.js";

export const HINTS: Record<SheetName, string> = {
  prices:
    "You pay the ask, and the port pays the bid. An empty price means no trade; an empty supply or demand, no limit.",
  ports:
    "Give every port x and y, or latitude and longitude. Without positions, every leg takes 1. Removing a port removes its prices.",
  goods: "Weight and volume are those of one unit. An empty weight is 1. Removing a good removes its prices.",
  orders:
    "For markets with an order book: a row for each order, in place of that side's single price. Empty units are unlimited.",
  legs: "A leg runs both ways, unless it is one way.",
  waypoints: "Places that lanes and jumps may pass, and where no stop is made.",
  windows:
    "A port without a row is always open, and a ship that comes early waits. Opens 6, closes 10, every 24 is each morning, and a night is 22 to 30.",
  contracts:
    "Other people's cargo, carried whole for a reward. Loading and unloading must begin by their deadlines, which may be left empty.",
  fleet: "A row for each ship. An empty cell takes the value from the settings. Without rows there is one ship.",
};

/** These are offered only where they are in use, or on request. */
const RARE_SHEETS: readonly SheetName[] = ["windows", "contracts", "fleet"];

/** The rows whose names have every word in them. Rows added since the search began stay in sight. */
function matching(rows: readonly Row[], words: string, known: number): number[] {
  const parts = foldName(words).split(" ");
  const has = (row: Row): boolean => {
    const names = foldName(
      Object.values(row)
        .filter((cell) => typeof cell === "string")
        .join(" "),
    );
    return parts.every((part) => names.includes(part));
  };
  return [...rows.keys()].filter((index) => words === "" || index >= known || has(rows[index]));
}

export function Prices() {
  const showsAll = useSignal(false);
  const offered = sheetsFor(form.value).filter(
    (name) =>
      !RARE_SHEETS.includes(name) || showsAll.value || name === openSheet.value || !sheets.value[name].every(isEmpty),
  );
  const sheet = offered.includes(openSheet.value) ? openSheet.value : "prices";
  const rows = sheets.value[sheet];
  const target = wantedCell.value?.sheet === sheet ? wantedCell.value : undefined;
  const search = useSignal({ words: "", known: 0, target });
  const words = search.value.target === target ? search.value.words : "";
  const shown = useMemo(() => matching(rows, words, search.value.known), [rows, words]);
  const columns = useMemo(
    () =>
      shownColumns(
        sheet,
        rows,
        (field) => showsAll.value || cellFaults.value.some((fault) => fault.sheet === sheet && fault.field === field),
      ),
    [rows, sheet, showsAll.value, cellFaults.value],
  );
  const { reading } = source.value;
  const title = (name: SheetName) => {
    const count = cellFaults.value.filter((fault) => fault.sheet === name).length;
    return (
      <>
        {SHEET_TITLES[name]}
        {count > 0 && (
          <span class="badge" title={`${count} to mend`}>
            {figure(count)}
          </span>
        )}
      </>
    );
  };
  const open = (name: SheetName): void => {
    [openSheet.value, wantedCell.value, search.value] = [name, undefined, { words: "", known: 0, target: undefined }];
  };
  return (
    <section class="card prices" aria-label="Sheets">
      <div class="card-head">
        <Segments
          label="Sheet"
          value={sheet}
          choices={offered.map((name) => [name, title(name)] as const)}
          onValue={open}
        />
        {rows.length > 0 && (
          <input
            type="search"
            aria-label="Find rows"
            placeholder={`Find in ${counted(rows.length, "row")}`}
            value={words}
            onInput={({ currentTarget }) => {
              search.value = { words: currentTarget.value, known: rows.length, target };
            }}
          />
        )}
      </div>
      <p class="quiet">{HINTS[sheet]}</p>
      <Grid
        key={`${sheet} ${words}`}
        label={SHEET_TITLES[sheet]}
        sheet={sheet}
        columns={columns}
        shown={shown}
        target={target}
      />
      {sheet === "prices" && rows.length === 0 && (
        <p class="drop-zone">
          A list with any headers will do, and so will a grid of ports by goods. Paste it or drop it here.
        </p>
      )}
      <div class="row">
        <button type="button" onClick={() => showCell({ sheet, row: rows.length, field: columns[0].field })}>
          <Icon name="plus" /> Add a row
        </button>
        <Switch
          label="All columns and sheets"
          isOn={showsAll.value}
          onValue={(isOn) => {
            showsAll.value = isOn;
          }}
        />
        {reading && (
          <button type="button" class="link" onClick={readAgain}>
            Change how the file is read
          </button>
        )}
      </div>
    </section>
  );
}
