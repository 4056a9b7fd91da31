// The menu of inputs: the user's file and sheet, the one that the server gave, and the examples.
import { computed, effect, signal } from "@preact/signals";
import paperMedium from "../../examples/paper/medium.json" with { type: "json" };
import spice from "../../examples/spice.json" with { type: "json" };
import { generate } from "../../src/generate/generate.js";
import type { Instance } from "../../src/model/instance.js";
import {
  fingerprint,
  loadOwnSource,
  loadWork,
  recall,
  remember,
  type StoredSource,
  saveChanges,
  saveOwnSource,
} from "./storage.js";
import { change, EMPTY_SOURCE, NO_EDITS, type Source, type Work, work } from "./work.js";

const EXAMPLES: Record<string, [title: string, make: () => unknown]> = {
  spice: ["Spice trade (invented prices)", () => spice],
  paper: ["The paper's medium instance", () => ({ ...paperMedium, voyage: { ...paperMedium.voyage, visitAll: true } })],
  spatial: ["60 ports, long hauls", () => generate({ family: "spatial", ports: 60, goods: 10, seed: 2 })],
  lumpy: ["20 ports, little cash", () => generate({ family: "lumpy", ports: 20, goods: 8, seed: 4 })],
  large: ["500 ports", () => generate({ family: "spatial", ports: 500, goods: 30 })],
};

const given = signal<{ served?: StoredSource; own?: StoredSource; sheet: Source }>({ sheet: EMPTY_SOURCE });

export const isExample = (slot: string): boolean => Object.hasOwn(EXAMPLES, slot);

export const slots = computed(() => ({
  Yours: Object.entries(given.value).map(([slot, { name }]) => [slot, name]),
  Examples: Object.entries(EXAMPLES).map(([slot, [title]]) => [slot, title]),
}));

function sourceIn(slot: string): StoredSource | undefined {
  if (!isExample(slot)) return given.peek()[slot as "own"];
  const [name, make] = EXAMPLES[slot];
  return { name, instance: make() as Instance, warnings: [] };
}

export async function choose(slot: string): Promise<void> {
  const source = sourceIn(slot);
  if (source) change(await loadWork(slot, source));
  else await choose("spice");
}

export function startEmptySheet(): void {
  change({ slot: "sheet", key: fingerprint(EMPTY_SOURCE.instance), source: EMPTY_SOURCE, sheets: {}, edits: NO_EDITS });
}

/** Opens what was open last, and from then on stores every change. */
export async function restore(address: string | undefined): Promise<void> {
  const [served, own] = await Promise.all([
    address && fetch(address).then((response): Promise<Source> => response.json()),
    loadOwnSource(),
  ]);
  const servedKey = served ? fingerprint(served.instance) : "";
  given.value = { ...(served && { served: { ...served, key: servedKey } }), ...(own && { own }), ...given.value };
  await choose(recall(`choice/${servedKey}`) ?? "served");

  let saved: Work | undefined;
  effect(() => {
    const { slot, key, source } = work.value;
    const earlier = given.peek().own;
    if (slot === "own" && key !== earlier?.key) {
      given.value = { ...given.peek(), own: { ...source, key } };
      saveOwnSource({ ...source, key }, earlier?.key);
    }
    remember(`choice/${servedKey}`, slot);
    saveChanges(work.value, saved);
    saved = work.value;
  });
}
