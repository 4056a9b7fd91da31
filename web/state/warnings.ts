// The warnings beside the plan. Each goes when its cause does.
import { computed } from "@preact/signals";
import { type OldPrices, oldPriceWarnings } from "../../src/formats/old-prices.js";
import { quoted } from "../../src/model/wording.js";
import { ABOUT_NO_MAP } from "../sheets/travel-form.js";
import { form, goodNames, instance, portNames, sheets } from "./instance.js";
import { plan, refusal } from "./plan.js";
import { edit, source, watched, work } from "./work.js";

const NO_MAP = "there is no map, so every leg takes 1. For one, give the ports their positions, or list the legs.";

const [dismissed, retyped] = [watched("dismissed"), watched("retyped")];

/** The reader's notes whose cause can be mended on the page, each with the test of whether it has been. */
const MENDABLE: [RegExp, (note: string) => boolean][] = [
  // The page has a warning of its own, which follows the map.
  [ABOUT_NO_MAP, () => true],
  [/ is free at /, () => !sheets.value.prices.some(({ ask }) => ask === 0)],
  [
    /^the input does not give/,
    (note) => (note.match(/capital|capacity/g) ?? []).every((name) => name in work.value.edits.settings),
  ],
  [/in both directions|each lane takes 1/, () => work.value.sheets.legs !== undefined],
  [
    /^left out the (port|good) "/,
    (note) => [...portNames.value, ...goodNames.value].some((name) => note.includes(quoted(name))),
  ],
];

/** What the reader said of the file. */
export const notes = computed(() =>
  source.value.warnings.filter(
    (note) =>
      !dismissed.value?.includes(note) && !MENDABLE.some(([about, isMended]) => about.test(note) && isMended(note)),
  ),
);

export function dismissNotes(): void {
  edit({ dismissed: source.value.warnings });
}

const oldPrices = computed((): OldPrices | undefined => {
  const [old, renewed] = [source.value.oldPrices, retyped.value];
  if (!old || !renewed) return old;
  const ports = old.ports.map(({ port, prices }) => {
    const isOld = (good: string): boolean => !renewed.some((pair) => pair.port === port && pair.good === good);
    return { port, prices: prices.map((price) => ({ ...price, goods: price.goods.filter(isOld) })) };
  });
  return { ...old, ports };
});

export const warnings = computed(() => {
  const shown = instance.value && !refusal.value ? plan.value : undefined;
  const ofMap = form.value === "none" && shown ? [NO_MAP] : [];
  const ofPlan = [...(shown?.warnings ?? []), ...oldPriceWarnings(oldPrices.value, shown?.stops ?? [])];
  return [...new Set([...notes.value, ...ofPlan, ...ofMap])];
});
