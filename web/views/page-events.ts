// What may happen anywhere on the page: a drop, a paste, the keys for undo, and pointing at a stop.
import { pastedCells } from "../sheets/pasting.js";
import { importFiles, importing, importText } from "../state/importing.js";
import { message } from "../state/screen.js";
import { unsaved } from "../state/shelf.js";
import { endStep, redo, undo } from "../state/work.js";
import { catchUp } from "../state/workspaces.js";

export function listenToThePage(): void {
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", drop);
  document.addEventListener("paste", paste);
  document.addEventListener("keydown", press);
  document.addEventListener("pointerover", markStop);
  document.addEventListener("focusin", markStop);
  document.addEventListener("change", endStep);
  document.addEventListener("focusout", endStep);
  addEventListener("focus", catchUp);
  // A phone may close a hidden page without a word.
  document.addEventListener("visibilitychange", () => (document.hidden ? takeTyped() : catchUp()));
  addEventListener("beforeunload", (event) => {
    takeTyped();
    if (unsaved.value.size > 0) event.preventDefault();
  });
}

/** What is still being typed counts when the page is left. */
function takeTyped(): void {
  document.querySelector("input:focus:is([data-cell], .entry, [list])")?.dispatchEvent(new Event("change"));
}

async function drop(event: DragEvent): Promise<void> {
  const { items, files } = event.dataTransfer ?? new DataTransfer();
  if (files.length === 0) return;
  event.preventDefault();
  const entry = items.length === 1 ? items[0].webkitGetAsEntry() : null;
  try {
    if (entry?.isDirectory) await importFiles(await filesIn(entry as FileSystemDirectoryEntry), entry.name);
    else await importFiles([...files]);
  } catch {
    message.value = "That could not be opened. Drop files, or one folder.";
  }
}

/** A browser lists a folder in batches, until an empty one. */
async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const files: Promise<File>[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return Promise.all(files);
    for (const entry of batch.filter(({ isFile }) => isFile))
      files.push(new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)));
  }
}

function paste({ target, clipboardData }: ClipboardEvent): void {
  const text = clipboardData?.getData("text/plain") ?? "";
  if (target instanceof HTMLInputElement && target.type === "text") return;
  const cells = pastedCells(text);
  if (cells.length > 1) importText(text);
}

/** A field that is being typed in keeps its own undo. A cell that is only visited does not. */
function press(event: KeyboardEvent): void {
  const { target, key, ctrlKey, metaKey, shiftKey } = event;
  const isTyping = target instanceof HTMLInputElement && target.type === "text" && target.value !== target.dataset.text;
  if (!(ctrlKey || metaKey) || !/^[yz]$/i.test(key) || isTyping || importing.value) return;
  event.preventDefault();
  if (shiftKey || key === "y") redo();
  else undo();
}

/** Marks everything that belongs to the stop under the pointer or the focus, in every view. */
function markStop({ target }: Event): void {
  const stops = target instanceof Element ? target.closest("[data-stop]")?.getAttribute("data-stop") : undefined;
  for (const element of document.querySelectorAll(".marked")) element.classList.remove("marked");
  for (const stop of stops?.split(" ") ?? [])
    for (const element of document.querySelectorAll(`[data-stop~="${stop}"]`)) element.classList.add("marked");
}
