export const EXIT = { ok: 0, negative: 1, badInput: 2, defect: 70 } as const;

const MS_BETWEEN_REDRAWS = 80;
const CLEAR_LINE = "\r\x1b[K";

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function warn(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}

/** A line on a terminal that is rewritten in place. Where standard error is no terminal, it shows nothing. */
export class StatusLine {
  readonly isShown = Boolean(process.stderr.isTTY) && process.env.TERM !== "dumb";
  private lastDrawn = performance.now();
  private isDirty = false;

  show(text: string): void {
    if (!this.isShown || performance.now() - this.lastDrawn < MS_BETWEEN_REDRAWS) return;
    this.lastDrawn = performance.now();
    this.isDirty = true;
    process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.isDirty) process.stderr.write(CLEAR_LINE);
    this.isDirty = false;
  }
}

/** Runs work that the first Ctrl-C asks to wrap up. A second one ends the process as usual. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.once("SIGINT", abort);
  try {
    return await work(controller.signal);
  } finally {
    process.off("SIGINT", abort);
  }
}
