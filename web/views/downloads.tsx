import { useRef } from "preact/hooks";
import { formatJson } from "../../src/formats/json.js";
import { instance } from "../state/instance.js";
import { search, solved } from "../state/plan.js";
import { explanationNow, whyNot } from "../state/questions.js";
import { message } from "../state/screen.js";
import { warnings } from "../state/warnings.js";
import { work } from "../state/work.js";
import { download, Icon } from "./parts.js";
import { CONTROLS, inPageWords } from "./wording.js";

export const downloadInstance = (): void => download("instance.json", formatJson(instance.value));

async function downloadReport(): Promise<void> {
  if (!solved.value) return;
  const { instance, result } = solved.value;
  const { arrival } = result;
  const past = arrival
    ? [`the stops before stop ${arrival.stop} are as they were sailed, and the status speaks only of the rest.`]
    : [];
  const asked = whyNot.value.output;
  const report = {
    instance,
    result,
    whyNot: asked && { ...asked, reason: inPageWords(asked.reason) },
    firstStop: arrival?.stop,
    inputName: work.value.name,
    warnings: [...past, ...warnings.value].map(inPageWords),
    controls: CONTROLS,
  };
  message.value = "Writing the report…";
  const [{ resultPage }, explanation] = await Promise.all([
    import("../../src/report/page/report.js"),
    explanationNow(),
  ]);
  download("report.html", await resultPage({ ...report, explanation }));
  message.value = undefined;
}

export function Downloads() {
  const menu = useRef<HTMLDivElement>(null);
  const item = (title: string, note: string, isReady: unknown, save: () => void) => (
    <button
      type="button"
      disabled={!isReady}
      onClick={() => {
        menu.current?.hidePopover();
        save();
      }}
    >
      <strong>{title}</strong> <span class="quiet">{note}</span>
    </button>
  );
  return (
    <>
      <button type="button" popovertarget="downloads" aria-label="Download">
        <Icon name="download" /> <span class="on-wide">Download</span>
      </button>
      <div id="downloads" ref={menu} popover="auto">
        {item("Instance", "prices and settings, as JSON", instance.value, downloadInstance)}
        {item("Plan", "stops and trades, as JSON", search.value.output?.stops.length, () =>
          download("plan.json", formatJson(search.value.output?.result)),
        )}
        {item("Report", "one page to print or send", solved.value, downloadReport)}
      </div>
    </>
  );
}
