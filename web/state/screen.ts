// What is on the screen. None of it is undone, and only the tab outlives a reload.
import { effect, signal } from "@preact/signals";
import type { SheetName } from "../sheets/columns.js";
import type { CellFault } from "../sheets/faults.js";
import { recall, remember } from "./storage.js";

/** The settings are a tab only on a narrow screen. */
export const TABS = { plan: "Plan", prices: "Prices", settings: "Settings", analysis: "Analysis", risk: "Risk" };
export type Tab = keyof typeof TABS;

const narrow = matchMedia("(max-width: 899px)");

export const isNarrow = signal(narrow.matches);
export const tab = signal<Tab>(recall<Tab>("tab") ?? "plan");
export const openSheet = signal<SheetName>("prices");
export const wantedCell = signal<Pick<CellFault, "sheet" | "row" | "field">>();
export const openPort = signal<string>();
export const isListOpen = signal(false);
/** The ship of a fleet that was chosen. */
export const openShip = signal<string>();
/** What has just been done, where that does not show by itself. */
export const message = signal<string>();

narrow.addEventListener("change", ({ matches }) => {
  isNarrow.value = matches;
});
effect(() => {
  if (tab.value === "settings" && !isNarrow.value) tab.value = "plan";
  remember("tab", tab.value);
});

export function showCell(cell: NonNullable<typeof wantedCell.value>): void {
  [openSheet.value, wantedCell.value, tab.value] = [cell.sheet, { ...cell }, "prices"];
}

/** Brings an element into sight and gives it the focus, once it has been drawn. */
export function reveal(selector: string): void {
  requestAnimationFrame(() => {
    const element = document.querySelector<HTMLElement>(selector);
    element?.closest("details")?.setAttribute("open", "");
    element?.focus({ preventScroll: true });
    element?.scrollIntoView({ block: "nearest" });
  });
}
