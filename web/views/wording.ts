import type { Instance } from "../../src/model/instance.js";
import { SETTING_TABLE } from "../../src/model/setting-table.js";
import { settingNamed } from "../../src/model/settings.js";
import { measured } from "../../src/model/units.js";
import { figure } from "../../src/model/wording.js";
import { capitalised } from "../../src/report/page/parts.js";
import { COLUMNS } from "../sheets/columns.js";

/** What the report tells its reader to change. */
export const CONTROLS = { visits: "“Visits per port”" };

export const signed = (change: number): string => `${change < 0 ? "−" : "+"}${figure(Math.abs(change))}`;

/** A profit, or a loop's rate, with its unit. */
export function scoreText(score: number, { units }: Instance, isLoop: boolean): string {
  return measured(score, isLoop ? "rate" : "money", units);
}

/** A setting or a contract's field, as files and flags name it. Text in quotes is the user's own, and is matched only to be passed over. */
const SETTING_NAME =
  /"[^"]*"|\b(?:voyage|travel)\.\w+|\b[a-z]+[A-Z]\w+|(?<!\S)--[a-z-]+|(?<=\b(?:in|of|by) )(?:via|avoid)\b/g;

/** A message for the page: without its advice on flags, for which there are controls, and with settings by their labels. */
export function inPageWords(message: string): string {
  const sentences = message.split(/(?<=[.?])\s+(?=[A-Z])|\n/);
  const kept = sentences.filter((text, index) => index === 0 || !/(^|\s)--[a-z]/.test(text));
  return kept.join(" ").replace(SETTING_NAME, (text) => {
    const name = settingNamed(text.replace(/^(voyage|travel)\./, ""));
    const label = name ? SETTING_TABLE[name].label : COLUMNS.contracts.find(({ field }) => field === text)?.title;
    return label && !text.startsWith('"') ? `“${label}”` : text;
  });
}

export const sentence = (message: string): string => capitalised(inPageWords(message));
