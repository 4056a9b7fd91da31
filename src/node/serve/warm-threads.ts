import type { Platform, Thread } from "../../solvers/threads/platform.js";

/** A thread that is still at work so long after its solve has ended is stopped. */
const MS_TO_FINISH = 200;

/** A platform whose threads outlive a solve and serve the next, with their code compiled. `close` stops them. */
export function withWarmThreads({ startThread, ...platform }: Platform): Platform & { close(): void } {
  const idle: Thread[] = [];
  let isClosed = false;

  const lend = (thread: Thread): Thread => {
    let [unanswered, hasFailed, isReturned] = [0, false, false];
    let timer: NodeJS.Timeout | undefined;
    const retire = (): void => {
      clearTimeout(timer);
      if (unanswered > 0 || hasFailed || isClosed) thread.close();
      else idle.push(thread);
    };
    return {
      // As with a thread that is stopped, nothing is heard of it after `close`.
      ask: (request, hear) =>
        new Promise((resolve, reject) => {
          if (isReturned) return;
          unanswered++;
          const settle = (tell: () => void): void => {
            unanswered--;
            if (!isReturned) tell();
            else if (unanswered === 0) retire();
          };
          thread
            .ask(request, (news) => isReturned || hear?.(news))
            .then(
              (response) => settle(() => resolve(response)),
              (error) => {
                hasFailed = true;
                settle(() => reject(error));
              },
            );
        }),
      close() {
        if (isReturned) return;
        isReturned = true;
        if (unanswered === 0) retire();
        else timer = setTimeout(retire, MS_TO_FINISH);
      },
    };
  };
  return {
    ...platform,
    startThread: startThread && (() => lend(idle.pop() ?? startThread())),
    close() {
      isClosed = true;
      for (const thread of idle.splice(0)) thread.close();
    },
  };
}
