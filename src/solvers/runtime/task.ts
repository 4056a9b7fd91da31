// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Message } from "./message.js";

/** The kinds of job. A job's message begins with its kind. */
export const ANNEAL: Int = 0;
export const BEAM: Int = 1;
export const SCAN_PAIRS: Int = 2;
export const TRADES: Int = 3;
/** The same, for the tree, whose search of a route must outlast other jobs. */
export const TREE_TRADES: Int = 4;
/** This sets the relaxation that the next two work on. */
export const RELAX: Int = 5;
export const DUAL: Int = 6;
export const EXPAND: Int = 7;

/** Takes a job from a message, and puts its reply in another. */
export interface Task {
  work(job: Message, reply: Message): void;
}
