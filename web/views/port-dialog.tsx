import { useMemo } from "preact/hooks";
import { figure } from "../../src/model/wording.js";
import { COLUMNS, SHEET_TITLES, shownColumns } from "../sheets/columns.js";
import { relist, set } from "../state/changes.js";
import { hasFleet, listIn, portNames, settings, sheets } from "../state/instance.js";
import { plan } from "../state/plan.js";
import { addToOwnRoute, askWhyNot, wholePlan } from "../state/questions.js";
import { openPort } from "../state/screen.js";
import { trip } from "../state/trip.js";
import { goal } from "../state/work.js";
import { Grid } from "./grid.js";
import { Dialog } from "./parts.js";
import { HINTS } from "./prices.js";

/** One port's rows of a sheet. Those of the goods that the plan trades there come first. */
function PortSheet({ port, sheet }: { port: string; sheet: "prices" | "orders" | "windows" }) {
  const rows = sheets.value[sheet];
  const traded = useMemo(
    () =>
      new Set(
        plan.peek()?.stops.flatMap((stop) => (stop.port === port ? Object.keys({ ...stop.buy, ...stop.sell }) : [])),
      ),
    [port],
  );
  const isTraded = (row: number): number => Number(traded.has(rows[row].good as string));
  const shown = [...rows.keys()].filter((row) => rows[row].port === port).sort((a, b) => isTraded(b) - isTraded(a));
  if (sheet !== "prices" && shown.length === 0) return null;
  const columns = shownColumns(
    sheet,
    shown.map((row) => rows[row]),
  ).slice(1);
  return (
    <Grid
      label={`${SHEET_TITLES[sheet]} at ${port}`}
      sheet={sheet}
      columns={columns}
      shown={shown}
      given={[{ column: COLUMNS[sheet][0], text: port }]}
    />
  );
}

export function PortDialog({ port }: { port: string }) {
  const close = (): void => {
    openPort.value = undefined;
  };
  const isVoyage = goal.value === "voyage" && !hasFleet.value;
  const isStart = isVoyage && port === (settings.value.start ?? portNames.value[0]);
  const isEnd = isVoyage && port === settings.value.end;
  const isAvoided = listIn("avoid").includes(port);
  const isCalled = plan.value?.stops.some((stop) => stop.port === port);
  const hasTradedHere =
    !settings.value.restock && trip.value?.stops.slice(0, trip.value.done).some((stop) => stop.port === port);
  const { fee = 0, stay = 0 } = sheets.value.ports.find(({ name }) => name === port) ?? {};
  const role = (name: "start" | "via" | "avoid", label: string, isOn: boolean, isBarred: boolean) => (
    <button
      type="button"
      aria-pressed={isOn}
      disabled={isBarred}
      onClick={() => {
        if (name === "start") set({ start: port });
        else relist(name, isOn ? { drop: port } : { add: port });
        close();
      }}
    >
      {label}
    </button>
  );
  return (
    <Dialog title={port} onClose={close}>
      <div class="row">
        {!isCalled && wholePlan.value && (
          <button type="button" class="primary" onClick={() => askWhyNot({ port })}>
            Why not here?
          </button>
        )}
        {isVoyage && !trip.value && role("start", "Start here", isStart, isStart)}
        {role("via", "Must visit", listIn("via").includes(port), isStart)}
        {role("avoid", "Avoid", isAvoided, (isStart || isEnd) && !isAvoided)}
        {!hasFleet.value && (
          <button type="button" onClick={() => addToOwnRoute(port)}>
            Add to my route
          </button>
        )}
      </div>
      <p class="quiet">
        Fee {figure(Number(fee))}, stay {figure(Number(stay))}. {HINTS.prices}
        {hasTradedHere && " Supply and demand are those before your first call here: add what you have traded since."}
      </p>
      <PortSheet port={port} sheet="prices" />
      <PortSheet port={port} sheet="orders" />
      <PortSheet port={port} sheet="windows" />
      <div class="row end">
        <button type="button" onClick={close}>
          Done
        </button>
      </div>
    </Dialog>
  );
}
