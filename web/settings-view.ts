import { ANYWHERE, startOf } from "../src/model/instance.js";
import { counted } from "../src/model/wording.js";
import { markup } from "../src/report/markup.js";
import { SOLVER_NAMES } from "../src/solvers/solver-names.js";
import { byId, onData, show } from "./dom.js";
import type { Session } from "./session.js";

const NUMBERS = [
  "capital",
  "capacity",
  "maxTime",
  "maxStops",
  "reserve",
  "minCapital",
  "maxUnits",
  "speed",
  "costPerDistance",
  "maxLeg",
] as const;
const MS_AFTER_TYPING = 500;

/** The form of the voyage's settings. Each change solves again. */
export class SettingsView {
  private readonly form = byId<HTMLFormElement>("settings");
  private typing: number | undefined;

  constructor(
    private readonly session: () => Session,
    onPick: (port: number) => void,
  ) {
    const { form } = this;
    show(
      this.field("solver"),
      SOLVER_NAMES.map((name) => markup`<option>${name}</option>`),
    );
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("change", ({ target }) => this.apply(target as HTMLInputElement));
    form.addEventListener("input", ({ target }) => {
      clearTimeout(this.typing);
      this.typing = window.setTimeout(
        () => (target as HTMLInputElement).checkValidity() && this.apply(target as HTMLInputElement),
        MS_AFTER_TYPING,
      );
    });
    window.addEventListener("pagehide", () => this.apply(document.activeElement as HTMLInputElement));
    onData(form, "click", "chip", (port) => onPick(Number(port)));
    byId("reset").addEventListener("click", () => {
      this.session().reset();
      this.open();
    });
    byId<HTMLSelectElement>("find-port").addEventListener("change", ({ target }) => {
      const select = target as HTMLSelectElement;
      if (select.value !== "") onPick(Number(select.value));
      select.value = "";
    });
  }

  /** Fills the form from the session. */
  open(): void {
    const { instance, edits } = this.session();
    const options = instance.ports.map(({ name }, port) => markup`<option value="${port}">${name}</option>`);
    show(this.field("start"), options);
    show(this.field("end"), [markup`<option value="">the start</option><option value="*">anywhere</option>`, options]);
    show(byId("find-port"), [markup`<option value="">Open a port…</option>`, options]);
    for (const name of NUMBERS) this.field(name).value = String({ ...instance.voyage, ...instance.travel }[name] ?? "");
    byId("rates").hidden = instance.travel.time !== undefined;
    this.field("visitAll").checked = instance.voyage.visitAll === true;
    this.field("solver").value = edits.solver;
    this.field("seconds").value = String(edits.seconds);
    this.render();
  }

  /** What can also be changed from the map. */
  render(): void {
    const { instance, edits } = this.session();
    const { end, via = [], avoid = [] } = instance.voyage;
    const indexOf = (name: string): number => instance.ports.findIndex((port) => port.name === name);
    this.field("start").value = String(indexOf(startOf(instance)));
    this.field("end").value = end === undefined || end === ANYWHERE ? (end ?? "") : String(indexOf(end));
    const chip = (role: string, name: string) =>
      markup`<button type="button" class="chip" data-chip="${indexOf(name)}" data-key="chip ${name}">${role} ${name}</button>`;
    show(byId("chips"), [
      via.map((name) => chip("via", name)),
      avoid.map((name) => chip("avoid", name)),
      edits.prices.length > 0 &&
        markup`<span class="quiet">${counted(edits.prices.length, "figure")} of the markets changed</span>`,
    ]);
  }

  private field(name: string): HTMLInputElement {
    return this.form.elements.namedItem(name) as HTMLInputElement;
  }

  private apply(field: HTMLInputElement): void {
    clearTimeout(this.typing);
    if (field.form !== this.form || !field.name || !field.reportValidity()) return;
    const session = this.session();
    const { instance, edits } = session;
    const { name } = field;
    const value = this.valueIn(field);
    const current: Record<string, unknown> = {
      ...instance.voyage,
      ...instance.travel,
      solver: edits.solver,
      seconds: edits.seconds,
    };
    if ((current[name] ?? null) === value) return;
    session.edit((draft) => {
      Object.assign(name === "solver" || name === "seconds" ? draft : draft.settings, { [name]: value });
      if (name !== "start" && name !== "end") return;
      draft.route = undefined;
      draft.settings.avoid = instance.voyage.avoid?.filter((port) => port !== value);
    });
  }

  private valueIn({ name, type, value, checked }: HTMLInputElement): unknown {
    if (type === "checkbox") return checked;
    if (value === "") return null;
    if (type === "number") return Number(value);
    return name === "solver" || value === ANYWHERE ? value : this.session().instance.ports[Number(value)].name;
  }
}
