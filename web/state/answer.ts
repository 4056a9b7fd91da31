import { effect, type ReadonlySignal, signal, untracked } from "@preact/signals";
import type { Control } from "../solver/tasks.js";

/** Where the work on a question stands. All is empty while there is no question. */
export interface Answer<Output, News = never> {
  readonly isPending: boolean;
  readonly news?: News;
  readonly output?: Output;
  readonly error?: Error;
}

/**
 * Keeps an answer in step with a question. `pose` reads signals and returns the work that answers them, or nothing. When
 * one of them changes, that work is aborted, and whatever it still says is dropped. `stop` aborts it and keeps what it says.
 */
export function answerTo<Output, News = never>(
  pose: () => ((control: Control<News>) => Promise<Output>) | undefined,
): { answer: ReadonlySignal<Answer<Output, News>>; stop(): void } {
  const answer = signal<Answer<Output, News>>({ isPending: false });
  let running: AbortController | undefined;
  effect(() => {
    const work = pose();
    const controller = new AbortController();
    const tell = (latest: Answer<Output, News>): void => {
      if (running === controller) answer.value = latest;
    };
    running = controller;
    untracked(() =>
      work?.({ signal: controller.signal, onProgress: (news) => tell({ isPending: true, news }) }).then(
        (output) => tell({ isPending: false, output }),
        (error) => tell({ isPending: false, error }),
      ),
    );
    tell({ isPending: work !== undefined });
    return () => controller.abort();
  });
  return { answer, stop: () => running?.abort() };
}
