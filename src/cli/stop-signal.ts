const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Runs work that cleans up after itself when Ctrl-C or SIGTERM asks it to stop. A second signal ends the process. */
export async function withStopSignal<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, stop);
  };
  const stop = (): void => {
    stopListening();
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, stop);
  return work(controller.signal).finally(stopListening);
}
