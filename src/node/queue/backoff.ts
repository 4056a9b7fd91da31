import { setTimeout as sleep } from "node:timers/promises";
import { type Connection, safely } from "./connection.js";

const SHORTEST_MS = 100;
const LONGEST_MS = 5000;

/** Exponential backoff from a Redis that refuses commands. It tells of the first refusal in a row, and of their end. */
export class Backoff {
  private ms = 0;

  constructor(
    private readonly connection: Connection,
    private readonly say: (news: string) => void,
    private readonly signal: AbortSignal,
  ) {}

  /** Ends early at an abort. */
  async wait(refusal: Error): Promise<void> {
    const { address, redis } = this.connection;
    const reply = safely(refusal.message.replace(/\.? script: .*|\.$/s, ""), redis.options);
    if (this.ms === 0) this.say(`Redis at ${address} answers "${reply}". Waiting until it takes writes again.`);
    this.ms = Math.min(LONGEST_MS, Math.max(SHORTEST_MS, 2 * this.ms));
    await sleep(this.ms, undefined, { signal: this.signal }).catch(() => {});
  }

  reset(): void {
    if (this.ms > 0) this.say("Redis takes writes again.");
    this.ms = 0;
  }
}
