import { importFiles } from "../state/importing.js";
import { isListOpen, showCell } from "../state/screen.js";
import { canRedo, canUndo, redo, undo, work } from "../state/work.js";
import { startEmptySheet } from "../state/workspaces.js";
import { Downloads } from "./downloads.js";
import { Icon, IconButton } from "./parts.js";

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
      <button
        type="button"
        id="workspace"
        title="Your workspaces, and the examples"
        aria-haspopup="dialog"
        onClick={() => {
          isListOpen.value = true;
        }}
      >
        <span>{work.value.name}</span> <Icon name="more" />
      </button>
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
