import type { Instance } from "../../src/model/instance.js";
import { measured } from "../../src/model/units.js";
import { figure } from "../../src/model/wording.js";

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const signed = (change: number): string => `${change < 0 ? "−" : "+"}${figure(Math.abs(change))}`;

/** A profit, or a loop's rate, with its unit. */
export function scoreText(score: number, { units }: Instance, isLoop: boolean): string {
  return measured(score, isLoop ? "rate" : "money", units);
}

/** A message without its sentences about flags, for which the page has controls. */
export function withoutFlags(message: string): string {
  const sentences = message.split(/(?<=[.?])\s+(?=[A-Z])|\n/);
  const kept = sentences.filter((sentence, index) => index === 0 || !/(^|\s)--[a-z]/.test(sentence));
  return kept.join(" ");
}
