import { useEffect } from "preact/hooks";
import { importing } from "../state/importing.js";
import { portNames } from "../state/instance.js";
import { search } from "../state/plan.js";
import { isNarrow, message, openPort, TABS, type Tab, tab, wantedCell } from "../state/screen.js";
import { Analysis } from "./analysis.js";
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

const MS_FOR_A_MESSAGE = 6000;

function PlanPage() {
  if (portNames.value.length === 0) return <Prices />;
  return (
    <div class="plan">
      <div class="stack">
        <Itinerary />
        <OwnRoute />
      </div>
      <div class="stack beside">
        <MapView />
        <WhyNot />
      </div>
    </div>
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
  const isReading = importing.value && !importing.value.isAsking;
  return (
    <p class="message" role="status">
      {isReading ? `Reading ${importing.value?.reading.name}…` : message.value}
    </p>
  );
}

function Page() {
  const Shown = PAGES[tab.value] ?? PlanPage;
  return <Shown />;
}

function Frame({ children }: { children: preact.ComponentChildren }) {
  return <main class={search.value.isPending ? "solving" : undefined}>{children}</main>;
}

export function App() {
  return (
    <>
      <Header />
      <Frame>
        <div class="content">
          <Summary />
          <Tabs />
          <Page />
        </div>
        {!isNarrow.value && <Settings />}
        <Message />
      </Frame>
      {openPort.value !== undefined && <PortDialog port={openPort.value} />}
      {importing.value?.isAsking && <ImportDialog pending={importing.value} />}
    </>
  );
}
