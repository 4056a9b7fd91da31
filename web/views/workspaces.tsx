import { useSignal } from "@preact/signals";
import { listed, quoted } from "../../src/model/wording.js";
import { EXAMPLES } from "../state/examples.js";
import { instance } from "../state/instance.js";
import { isListOpen, reveal } from "../state/screen.js";
import { unsaved } from "../state/shelf.js";
import { work, works } from "../state/work.js";
import {
  deleteWorkspace,
  notice,
  openExample,
  openWorkspace,
  renameWorkspace,
  workspaces,
} from "../state/workspaces.js";
import { downloadInstance } from "./downloads.js";
import { Dialog, IconButton, onFirstClick } from "./parts.js";

function close(): void {
  isListOpen.value = false;
}

function Entry({ id, name, isKept }: { id: string; name: string; isKept: boolean }) {
  const isRenaming = useSignal(false);
  const finish = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    if (isRenaming.value) renameWorkspace(id, currentTarget.value);
    isRenaming.value = false;
  };
  const press = (event: KeyboardEvent & { currentTarget: HTMLInputElement }): void => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    if (event.key === "Enter") finish(event);
    isRenaming.value = false;
  };
  return (
    <li>
      {isRenaming.value ? (
        <input type="text" aria-label={`New name of ${name}`} defaultValue={name} onKeyDown={press} onBlur={finish} />
      ) : (
        <button
          type="button"
          aria-current={id === work.value.key || undefined}
          onClick={() => openWorkspace(id).then(close)}
        >
          {name}
        </button>
      )}
      <IconButton
        icon="pencil"
        label={`Rename ${name}`}
        onClick={() => {
          isRenaming.value = true;
          reveal(".workspaces input");
        }}
      />
      <IconButton
        icon="cross"
        label={`Delete ${name}`}
        disabled={!isKept}
        onClick={onFirstClick(() => deleteWorkspace(id).then(close))}
      />
    </li>
  );
}

export function WorkspaceList() {
  const open = (example: string): void => {
    openExample(example);
    close();
  };
  return (
    <Dialog title="Workspaces" onClose={close}>
      <div class="dialog-body">
        <p class="quiet">
          Every file that you open and every sheet or example that you change is kept here, in this browser.
        </p>
        <ul class="workspaces" aria-label="Yours">
          {workspaces.value.map(({ key, ...entry }) => (
            <Entry key={key} id={key} {...entry} />
          ))}
        </ul>
        <h3>Examples</h3>
        <ul class="workspaces" aria-label="Examples">
          {Object.entries(EXAMPLES).map(([example, [title]]) => (
            <li key={example}>
              <button type="button" aria-label={`Example: ${title}`} onClick={() => open(example)}>
                {title}
              </button>
            </li>
          ))}
        </ul>
      </div>
    </Dialog>
  );
}

function Unsaved() {
  const names = [...unsaved.value].flatMap((key) => works.value.get(key)?.name ?? []);
  if (names.length === 0) return null;
  const isOpen = unsaved.value.has(work.value.key);
  return (
    <div class="notice error row" role="alert">
      <p>
        <strong>Not stored:</strong> the browser's storage is full or barred, so the changes to{" "}
        {listed(names.map(quoted))} will be gone when this page is closed.{" "}
        {!isOpen ? "Open it, and download it." : !instance.value && "Mend the marked entries, and download it."}
      </p>
      {isOpen && (
        <button type="button" class="primary" disabled={!instance.value} onClick={downloadInstance}>
          Download it
        </button>
      )}
    </div>
  );
}

export function StorageNotices() {
  const dismiss = (): void => {
    notice.value = undefined;
  };
  return (
    <>
      <Unsaved />
      {notice.value && (
        <div class="notice row" role="alert">
          <p>{notice.value}</p>
          <IconButton icon="cross" label="Put this notice away" onClick={dismiss} />
        </div>
      )}
    </>
  );
}
