import { useRef } from "preact/hooks";
import { formatJson } from "../../src/formats/json.js";
import { importFiles } from "../state/importing.js";
import { instance } from "../state/instance.js";
import { solved, warnings } from "../state/plan.js";
import { explanation, whyNot } from "../state/questions.js";
import { showCell } from "../state/screen.js";
import { choose, slots, startEmptySheet } from "../state/sources.js";
import { canRedo, canUndo, redo, source, undo, work } from "../state/work.js";
import { download, Icon, IconButton } from "./parts.js";

async function downloadReport(): Promise<void> {
  if (!solved.value) return;
  const { instance, result } = solved.value;
  const report = { instance, result, explanation: explanation.value.output, whyNot: whyNot.value.output };
  const past =
    "at" in result
      ? [`the stops before stop ${result.at} are as they were sailed, and the status speaks only of the rest.`]
      : [];
  const { resultPage } = await import("../../src/report/page/report.js");
  download(
    "report.html",
    await resultPage({ ...report, inputName: source.value.name, warnings: [...past, ...warnings.value] }),
  );
}

function Downloads() {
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
        {item("Instance", "prices and settings, as JSON", instance.value, () =>
          download("instance.json", formatJson(instance.value)),
        )}
        {item("Plan", "stops and trades, as JSON", solved.value, () =>
          download("plan.json", formatJson(solved.value?.result)),
        )}
        {item("Report", "one page to print or send", solved.value, downloadReport)}
      </div>
    </>
  );
}

function FilePicker() {
  const open = async ({ currentTarget: input }: { currentTarget: HTMLInputElement }): Promise<void> => {
    await importFiles([...(input.files ?? [])]);
    input.value = "";
  };
  return (
    <label class="button">
      Open…
      <input class="unseen" type="file" multiple onChange={open} />
    </label>
  );
}

export function Header() {
  const begin = (): void => {
    startEmptySheet();
    showCell({ sheet: "prices", row: 0, field: "port" });
  };
  return (
    <header>
      <h1>
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path d="M8 1v9H2zM9 4l5 6H9zM1 11h14l-3 4H4z" />
        </svg>
        <span class="on-wide">Dutch Trader</span>
      </h1>
      <select aria-label="Input" value={work.value.slot} onChange={({ currentTarget }) => choose(currentTarget.value)}>
        {Object.entries(slots.value).map(([group, entries]) => (
          <optgroup key={group} label={group}>
            {entries.map(([slot, title]) => (
              <option key={slot} value={slot}>
                {title}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
      <button type="button" title="Start from an empty sheet" onClick={begin}>
        New
      </button>
      <FilePicker />
      <span class="quiet hint">or drop a file, or paste cells, anywhere. Nothing leaves this browser.</span>
      <span class="tools">
        <IconButton icon="undo" label="Undo" disabled={!canUndo.value} onClick={undo} />
        <IconButton icon="redo" label="Redo" disabled={!canRedo.value} onClick={redo} />
        <Downloads />
      </span>
    </header>
  );
}
