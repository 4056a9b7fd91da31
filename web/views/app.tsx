import type { ComponentChildren } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import { importing } from "../state/importing.js";
import { portNames } from "../state/instance.js";
import { plan, search } from "../state/plan.js";
import { isListOpen, isNarrow, message, openPort, showCell, TABS, type Tab, tab, wantedCell } from "../state/screen.js";
import { work } from "../state/work.js";
import { Analysis } from "./analysis.js";
import { FleetItinerary, shownShip, Timeline } from "./fleet.js";
import { Header } from "./header.js";
import { ImportDialog } from "./import-dialog.js";
import { Itinerary } from "./itinerary.js";
import { MapView } from "./map.js";
import { OwnRoute } from "./own-route.js";
import { PortDialog } from "./port-dialog.js";
import { Prices } from "./prices.js";
import { Risk } from "./risk.js";
import { Settings } from "./settings.js";
import { Summary } from "./summary.js";
import { WhyNot } from "./why-not.js";
import { StorageNotices, WorkspaceList } from "./workspaces.js";

const MS_FOR_A_MESSAGE = 6000;

function PlanPage() {
  if (portNames.value.length === 0) {
    return (
      <p class="card">
        <button type="button" class="primary" onClick={() => showCell({ sheet: "prices", row: 0, field: "port" })}>
          Enter prices
        </button>
      </p>
    );
  }
  return (
    <div class="plan">
      {shownShip.value ? <FleetItinerary ship={shownShip.value} /> : <Itinerary />}
      <div class="stack beside">
        {(plan.value || search.value.isPending) && <MapView />}
        <Timeline />
        <OwnRoute />
        <WhyNot />
      </div>
    </div>
  );
}

/** The work is stored, so a view that fails on it would fail again after a reload. This keeps the way out open. */
function Guard({ children }: { children: ComponentChildren }) {
  const [error, retry] = useErrorBoundary(reportError);
  useEffect(retry, [work.value, tab.value]);
  if (!error) return <>{children}</>;
  return (
    <p class="notice error" role="alert">
      This cannot be shown: {error.message} Undo the last change, or reset the settings.
    </p>
  );
}

const PAGES = { plan: PlanPage, prices: Prices, settings: Settings, analysis: Analysis, risk: Risk };

function Tabs() {
  const names = (Object.keys(TABS) as Tab[]).filter((name) => name !== "settings" || isNarrow.value);
  return (
    <nav class="tabs" aria-label="Views">
      {names.map((name) => (
        <button
          key={name}
          type="button"
          aria-current={name === tab.value ? "page" : undefined}
          onClick={() => {
            [tab.value, wantedCell.value] = [name, undefined];
            scrollTo(0, 0);
          }}
        >
          {TABS[name]}
        </button>
      ))}
    </nav>
  );
}

function Message() {
  useEffect(() => {
    const timer = setTimeout(() => {
      message.value = undefined;
    }, MS_FOR_A_MESSAGE);
    return () => clearTimeout(timer);
  }, [message.value]);
  return (
    <p class="message" role="status">
      {message.value}
    </p>
  );
}

function Page() {
  const Shown = PAGES[tab.value] ?? PlanPage;
  return <Shown />;
}

function Frame({ children }: { children: ComponentChildren }) {
  return <main class={search.value.isPending ? "solving" : undefined}>{children}</main>;
}

export function App() {
  return (
    <>
      <Header />
      <Frame>
        {!isNarrow.value && <Settings />}
        <div class="content">
          <StorageNotices />
          <Guard>
            <Summary />
          </Guard>
          <Tabs />
          <Guard>
            <Page />
          </Guard>
        </div>
        <Message />
      </Frame>
      {openPort.value !== undefined && <PortDialog port={openPort.value} />}
      {isListOpen.value && <WorkspaceList />}
      {importing.value && <ImportDialog pending={importing.value} />}
    </>
  );
}
