import paperMedium from "../examples/paper/medium.json" with { type: "json" };
import spice from "../examples/spice.json" with { type: "json" };
import { TABLE_FILE } from "../src/formats/draft.js";
import type { TableOptions } from "../src/formats/table-options.js";
import { generate } from "../src/generate/generate.js";
import type { Instance } from "../src/model/instance.js";
import { MOST_FILE_BYTES } from "../src/model/limits.js";
import { markup } from "../src/report/markup.js";
import { byId, show } from "./dom.js";
import type { Source } from "./edits.js";
import type { Engine } from "./engine.js";
import { fingerprint, loadChoice, loadOwnSource, saveChoice, saveOwnSource } from "./storage.js";

const EXAMPLES: Record<string, [string, () => unknown]> = {
  spice: ["Spice trade (invented prices)", () => spice],
  paper: ["The paper's medium instance", () => ({ ...paperMedium, voyage: { ...paperMedium.voyage, visitAll: true } })],
  spatial: ["60 ports, long hauls", () => generate({ family: "spatial", ports: 60, goods: 10, seed: 2 })],
  lumpy: ["20 ports, little cash", () => generate({ family: "lumpy", ports: 20, goods: 8, seed: 4 })],
  large: ["500 ports", () => generate({ family: "spatial", ports: 500, goods: 30 })],
};

/** Chooses the input: an example, the one that the server gave, or the user's files. */
export class Sources {
  private readonly select = byId<HTMLSelectElement>("source");
  private readonly given = new Map<string, Source>();
  private servedKey = "";
  private lastFiles: File[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly onOpen: (source: Source) => void,
  ) {
    const picker = byId<HTMLInputElement>("files");
    const options = byId<HTMLFormElement>("table-options");
    this.select.addEventListener("change", () => this.choose(this.select.value));
    picker.addEventListener("change", async () => {
      await this.read([...(picker.files ?? [])]);
      picker.value = "";
    });
    options.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.read(this.lastFiles, tableOptionsIn(options));
    });
    document.addEventListener("dragover", (event) => event.preventDefault());
    document.addEventListener("drop", async (event) => {
      event.preventDefault();
      if (event.dataTransfer) await this.read(await droppedFiles(event.dataTransfer));
    });
  }

  async start(): Promise<void> {
    const address = document.body.dataset.input;
    if (address) {
      const served: Source = await (await fetch(address)).json();
      this.given.set("served", served);
      this.servedKey = fingerprint(served);
    }
    const choice = loadChoice(this.servedKey) ?? (address ? "served" : "spice");
    const ownFound = loadOwnSource().then((own) => {
      if (own && !this.given.has("own")) this.given.set("own", own);
      this.list();
    });
    if (choice === "own") await ownFound;
    this.choose(this.given.has(choice) || choice in EXAMPLES ? choice : "spice");
  }

  private list(choice = this.select.value): void {
    const entries = [
      ...[...this.given].map(([key, { name }]) => [key, name]),
      ...Object.entries(EXAMPLES).map(([key, [title]]) => [key, title]),
    ];
    show(
      this.select,
      entries.map(([key, title]) => markup`<option value="${key}">${title}</option>`),
    );
    this.select.value = choice;
  }

  private choose(choice: string): void {
    this.list(choice);
    saveChoice(this.servedKey, choice);
    byId("read-error").hidden = true;
    this.onOpen(this.given.get(choice) ?? { name: choice, instance: EXAMPLES[choice][1]() as Instance, warnings: [] });
  }

  /** A file that cannot be read leaves the present input and its edits as they are. */
  private async read(picked: File[], options: TableOptions = {}): Promise<void> {
    const tables = picked.filter(({ name }) => TABLE_FILE.test(name) && !name.startsWith("."));
    const chosen = picked.length > 1 && tables.length > 0 ? tables : picked;
    if (chosen.length === 0) return;
    this.lastFiles = chosen;
    try {
      if (chosen.length > 1 && tables.length === 0) throw new Error("Choose one file, or several CSV or TSV tables.");
      const files = await Promise.all(
        chosen.map(async (file) => ({
          name: file.name,
          bytes: new Uint8Array(await file.slice(0, MOST_FILE_BYTES + 1).arrayBuffer()),
        })),
      );
      const source = await this.engine.run("read", {
        name: files.length > 1 ? "your tables" : files[0].name,
        files,
        options,
      });
      this.given.set("own", source);
      await saveOwnSource(source);
      this.choose("own");
    } catch (error) {
      const { message } = error as Error;
      show(byId("read-message"), message);
      byId("table-options").hidden = !/--(column|decimal)/.test(message);
      byId("read-error").hidden = false;
    }
  }
}

function tableOptionsIn(form: HTMLFormElement): TableOptions {
  const { columns, decimal } = Object.fromEntries(new FormData(form)) as Record<string, string>;
  const pairs = [...columns.matchAll(/(\w+)\s*=\s*(?:"([^"]*)"|([^,]+?)(?=\s*(?:,|--column|$)))/g)].map(
    ([, field, inQuotes, bare]) => [field, inQuotes ?? bare],
  );
  return { columns: Object.fromEntries(pairs), decimal: (decimal || undefined) as TableOptions["decimal"] };
}

/** The files themselves, and those directly inside a dropped folder. */
async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const folder = items.length === 1 ? items[0].webkitGetAsEntry() : null;
  if (!folder?.isDirectory) return [...files];
  const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
    (folder as FileSystemDirectoryEntry).createReader().readEntries(resolve, reject),
  );
  return Promise.all(
    entries
      .filter(({ isFile }) => isFile)
      .map((entry) => new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))),
  );
}
