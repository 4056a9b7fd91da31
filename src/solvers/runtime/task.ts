import type { Message } from "./message.js";

/** Takes a job from a message, and puts its reply in another. */
export interface Engine {
  work(job: Message, reply: Message): void;
}
