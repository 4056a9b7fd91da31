import { endOf, type Port, type Quote, startOf } from "../src/model/instance.js";
import { counted, figure } from "../src/model/wording.js";
import { type Markup, markup } from "../src/report/markup.js";
import { byId, onData, show } from "./dom.js";
import type { Session } from "./session.js";

const FIELDS = ["ask", "bid", "supply", "demand"] as const;
const ROWS_AT_A_GLANCE = 10;
const HEAD = markup`<thead><tr><th scope="col">Good</th>${FIELDS.map((field) => markup`<th scope="col" class="right">${field}</th>`)}</tr></thead>`;

/** A port's first few quotes, those for sale first. */
export function marketTable({ market = {} }: Port): Markup {
  const quotes = Object.entries(market).sort(
    ([, a], [, b]) => Number(a.ask === undefined) - Number(b.ask === undefined),
  );
  const cell = (value: number | undefined): Markup =>
    markup`<td class="right">${value === undefined ? "" : figure(value)}</td>`;
  const rows = quotes
    .slice(0, ROWS_AT_A_GLANCE)
    .map(([good, quote]) => markup`<tr><td>${good}</td>${FIELDS.map((field) => cell(quote[field]))}</tr>`);
  const more = quotes.length > ROWS_AT_A_GLANCE ? `${counted(quotes.length - ROWS_AT_A_GLANCE, "more good")}. ` : "";
  return markup`${rows.length > 0 && markup`<table>${HEAD}<tbody>${rows}</tbody></table>`}<p class="quiet">${rows.length > 0 ? more : "No market. "}Click to change.</p>`;
}

/** The dialog in which a port becomes the start, required or avoided, and its prices are edited. */
export class PortView {
  private readonly dialog = byId<HTMLDialogElement>("port");
  private name = "";
  private goods: string[] = [];

  constructor(private readonly session: () => Session) {
    onData(this.dialog, "click", "role", (role) => this.assign(role));
    onData(this.dialog, "change", "price", (place, input) => this.reprice(place, input as HTMLInputElement));
    this.dialog.addEventListener("click", ({ target }) => target === this.dialog && this.dialog.close());
  }

  open(index: number): void {
    const { instance, stops } = this.session();
    const { name, market = {}, fee = 0, stay = 0 } = instance.ports[index];
    const { via = [], avoid = [] } = instance.voyage;
    [this.name, this.goods] = [name, Object.keys(market)];
    const [isStart, isEnd] = [name === startOf(instance), name === endOf(instance)];
    const button = (role: string, label: string, isOn: boolean, isOff: boolean): Markup =>
      markup`<button type="button" data-role="${role}" aria-pressed="${String(isOn)}"${isOff && " disabled"}>${label}</button>`;
    const isOnOwnRoute = (this.session().edits.route ?? stops.map(({ port }) => port)).includes(name);
    const input = (good: number, field: keyof Quote, value: number | undefined): Markup =>
      markup`<td><input type="number" min="0" step="any" inputmode="decimal" data-price="${good} ${field}" aria-label="${this.goods[good]} ${field}" value="${String(value ?? "")}"></td>`;
    const rows = Object.values(market).map(
      (quote, good) =>
        markup`<tr><th scope="row">${this.goods[good]}</th>${FIELDS.map((field) => input(good, field, quote[field]))}</tr>`,
    );
    show(byId("port-name"), name);
    // Emptied first, so that what was typed into an equal form does not linger.
    show(byId("port-body"), "");
    show(
      byId("port-body"),
      markup`<div class="row">${button("start", "Start here", isStart, isStart)}${button("via", "Must visit", via.includes(name), isStart)}${button("avoid", "Avoid", avoid.includes(name), isStart || isEnd)}${
        !isOnOwnRoute && stops.length > 0 && markup`<button type="button" data-role="add">Add to my route</button>`
      }</div><p class="quiet">Fee ${figure(fee)}, stay ${figure(stay)}. You pay the ask; the port pays the bid. An empty price is no trade, and an empty limit is none.</p>${
        rows.length > 0 && markup`<div class="scroll"><table class="prices">${HEAD}<tbody>${rows}</tbody></table></div>`
      }`,
    );
    this.dialog.showModal();
  }

  private assign(role: string): void {
    const [session, { name }] = [this.session(), this];
    const { via = [], avoid = [] } = session.instance.voyage;
    const toggled = (list: readonly string[], isTarget: boolean): string[] =>
      isTarget && !list.includes(name) ? [...list, name] : list.filter((other) => other !== name);
    this.dialog.close();
    if (role === "add") {
      session.arrange((session.edits.route ?? session.stops.map(({ port }) => port)).toSpliced(-1, 0, name));
      return;
    }
    session.edit((edits) => {
      Object.assign(edits.settings, { via: toggled(via, role === "via"), avoid: toggled(avoid, role === "avoid") });
      if (role === "start") [edits.settings.start, edits.route] = [name, undefined];
    });
  }

  private reprice(place: string, input: HTMLInputElement): void {
    if (!input.reportValidity()) return;
    const [index, field] = place.split(" ") as [string, keyof Quote];
    const change = {
      port: this.name,
      good: this.goods[Number(index)],
      field,
      value: input.value === "" ? null : input.valueAsNumber,
    };
    this.session().edit((edits) => {
      edits.prices = [
        ...edits.prices.filter(
          ({ port, good, field }) => port !== change.port || good !== change.good || field !== change.field,
        ),
        change,
      ];
    });
  }
}
