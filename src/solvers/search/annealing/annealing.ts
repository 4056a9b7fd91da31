// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Message } from "../../runtime/message.js";
import type { Task } from "../../runtime/task.js";
import type { SearchSpaces } from "../space/search-space.js";
import { type AnnealJob, type Chain, crossAnnealJob, crossAnnealReply } from "./anneal-job.js";
import { Annealer } from "./annealer.js";

/** The cooling loop. A job depends on nothing but its input, so any thread can do it. */
export class Annealing implements Task {
  private madeAnnealer: Annealer | null = null;

  constructor(private readonly spaces: SearchSpaces) {}

  work(wire: Message, reply: Message): void {
    const { host } = this.spaces;
    const job = wire.read<AnnealJob>(crossAnnealJob);
    if (!this.madeAnnealer) this.madeAnnealer = new Annealer(this.spaces, job.method);
    const annealer = this.madeAnnealer as Annealer;
    const cooling = job.lastTemperature / job.firstTemperature;
    const chains: Chain[] = [];
    annealer.begin(job);
    for (let turn = 0; turn < job.chains.length; turn++) {
      const began = host.progress(annealer.takeOver(job.chains[turn]));
      const share = (1 - began) / (job.chains.length - turn);
      let progress: number = 0;
      while (progress < 1 - 1e-9 && !annealer.isDone)
        progress = (host.progress(annealer.round(job.firstTemperature * cooling ** progress)) - began) / share;
      chains.push(annealer.handBack());
    }
    const { acceptance, losses, statistics } = annealer;
    const { routesValued } = acceptance;
    crossAnnealReply(reply, { chains, finds: annealer.scorekeeper.finds.list, routesValued, losses, statistics });
  }
}
