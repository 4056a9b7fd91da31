import type { Platform } from "./platform.js";

/** Works wherever JavaScript runs. */
export const singleThread: Platform = {
  threads: 1,
  // A message, since browsers hold back a repeated timer by milliseconds.
  pause: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener("message", () => resolve(port1.close()));
      port1.start();
      port2.postMessage(null);
    }),
};
