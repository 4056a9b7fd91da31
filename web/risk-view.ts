import { figure } from "../src/model/wording.js";
import { markup } from "../src/report/markup.js";
import { simulationView } from "../src/report/page/parts.js";
import type { Policy } from "../src/scenarios/policies.js";
import type { Simulation } from "../src/scenarios/simulate.js";
import { byId, show, widthOf } from "./dom.js";
import type { Engine } from "./engine.js";
import type { Session } from "./session.js";
import { loadRisk, saveRisk } from "./storage.js";

/** What the current plan may earn when prices move and storms come. It follows the plan and its own form. */
export class RiskView {
  private readonly form = byId<HTMLFormElement>("risk-form");
  private readonly output = byId("risk");
  private running = new AbortController();
  private simulatedFor: unknown;
  private simulation: Simulation | undefined;

  constructor(
    private readonly session: () => Session,
    private readonly engine: Engine,
  ) {
    for (const [name, value] of Object.entries(loadRisk()))
      Object.assign(this.form.elements.namedItem(name) ?? {}, { value });
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("change", () => {
      if (!this.form.reportValidity()) return;
      saveRisk(this.settings());
      void this.simulate();
    });
  }

  render(): void {
    const { result, isSolving } = this.session();
    byId("risk-card").hidden = !isSolving && typeof result?.profit !== "number";
    if (result?.stops !== this.simulatedFor) void this.simulate();
    else if (this.simulation) show(this.output, simulationView(this.simulation, widthOf(this.output)));
  }

  private settings(): Record<string, string> {
    return Object.fromEntries(new FormData(this.form)) as Record<string, string>;
  }

  private async simulate(): Promise<void> {
    const { instance, result } = this.session();
    this.running.abort();
    this.running = new AbortController();
    const { signal } = this.running;
    [this.simulatedFor, this.simulation] = [result?.stops, undefined];
    const say = (text: string): void =>
      void (signal.aborted || show(this.output, markup`<p class="quiet">${text}</p>`));
    say(result ? "Sampling worlds…" : "Waiting for the plan…");
    if (!result || result.profit === null) return;
    const { policy, ...percents } = this.settings();
    const uncertainty = Object.fromEntries(
      Object.entries(percents).map(([name, percent]) => [name, Number(percent) / 100]),
    );
    const options = { uncertainty, policies: policy.split(",") as Policy[], runs: policy === "plan" ? 2000 : 100 };
    try {
      const simulation = await this.engine.run(
        "simulate",
        { instance, plan: result, options },
        signal,
        ({ done, runs }) => say(`World ${figure(done)} of ${figure(runs)}…`),
      );
      if (signal.aborted) return;
      this.simulation = simulation;
      this.render();
    } catch (error) {
      say((error as Error).message);
    }
  }
}
