import { markup } from "../src/report/markup.js";
import { type Geography, geographyOf } from "../src/report/page/geography.js";
import {
  coastLayer,
  fittedView,
  type MapContent,
  type View,
  viewTransform,
  voyageLayer,
} from "../src/report/page/map.js";
import type { Point } from "../src/report/page/time-layout.js";
import { byId, onData, show } from "./dom.js";
import { marketTable } from "./port-view.js";
import type { Session } from "./session.js";

const ZOOM_STEP = 1.5;
const KEY_PAN = 60;
const DRAG_THRESHOLD = 5;
const PAN_KEYS: Record<string, Point> = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** The map, with pan and zoom by pointer, wheel, pinch and keys. It follows the route until the user moves it. */
export class MapView {
  private readonly svg = byId<SVGSVGElement>("map");
  private readonly tooltip = byId("tooltip");
  private session: Session | undefined;
  private geography: Geography | undefined;
  private view: View | undefined;
  private isMoved = false;
  private wasDragged = false;
  private readonly pointers = new Map<number, Point>();

  constructor(onPick: (port: number) => void) {
    const { svg } = this;
    onData(svg, "click", "port", (port) => this.wasDragged || onPick(Number(port)));
    onData(byId("map-tools"), "click", "zoom", (zoom) =>
      zoom === "fit" ? this.fit() : this.zoom(ZOOM_STEP ** Number(zoom)),
    );
    for (const type of ["pointerover", "focusin"])
      onData(svg, type, "port", (port, marker) => this.showMarket(Number(port), marker));
    for (const type of ["pointerout", "focusout", "click"]) svg.addEventListener(type, () => this.hideMarket());
    for (const part of [svg, byId("map-tools")] as GlobalEventHandlers[])
      part.addEventListener("keydown", (event) => this.press(event, onPick));
    svg.addEventListener("pointerdown", (event) => {
      this.wasDragged = false;
      this.pointers.set(event.pointerId, this.pointOf(event));
    });
    window.addEventListener("pointermove", (event) => this.drag(event));
    for (const type of ["pointerup", "pointercancel"] as const)
      window.addEventListener(type, ({ pointerId }) => this.pointers.delete(pointerId));
    svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(2 ** -Math.max(-1, Math.min(1, event.deltaY / 300)), this.pointOf(event));
    });
  }

  async open(session: Session): Promise<void> {
    [this.session, this.geography, this.isMoved] = [session, undefined, false];
    for (const layer of ["map-coasts", "map-voyage"]) show(byId(layer), "");
    const geography = await geographyOf(session.instance);
    if (this.session !== session) return;
    this.geography = geography;
    this.svg.classList.toggle("sea", geography.coasts !== undefined);
    show(byId("map-coasts"), coastLayer(geography));
    show(byId("map-caption"), geography.caption);
    this.render();
  }

  render(): void {
    const { session, geography } = this;
    if (!session || !geography) return;
    const content: MapContent = {
      instance: session.instance,
      geography,
      route: session.stops.map(({ port }) => port),
      otherRoute: session.edits.route,
    };
    const { width, height } = this.svg.getBoundingClientRect();
    this.view = this.isMoved && this.view ? { ...this.view, width, height } : fittedView(content, width, height);
    byId("map-coasts").setAttribute("transform", viewTransform(this.view));
    show(byId("map-voyage"), voyageLayer(content, this.view, true));
  }

  private fit(): void {
    this.isMoved = false;
    this.render();
  }

  private zoom(factor: number, around?: Point, [dx, dy]: Point = [0, 0]): void {
    if (!this.view) return;
    const { width, height, scale, shift } = this.view;
    const [x, y] = around ?? [width / 2, height / 2];
    const growth = Math.max(0.1, Math.min(1000, scale * factor)) / scale;
    this.view = {
      width,
      height,
      scale: scale * growth,
      shift: [x + dx + (shift[0] - x) * growth, y + dy + (shift[1] - y) * growth],
    };
    this.isMoved = true;
    this.hideMarket();
    this.render();
  }

  private drag(event: PointerEvent): void {
    const [from, to] = [this.pointers.get(event.pointerId), this.pointOf(event)];
    if (!from || (!this.wasDragged && Math.hypot(to[0] - from[0], to[1] - from[1]) < DRAG_THRESHOLD)) return;
    this.wasDragged = true;
    // The marker under a finger is redrawn, and would take the gesture with it.
    this.svg.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, to);
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    const spread = ([x, y]: Point): number => (other ? Math.hypot(x - other[0], y - other[1]) || 1 : 1);
    this.zoom(spread(to) / spread(from), from, [to[0] - from[0], to[1] - from[1]]);
  }

  private press(event: KeyboardEvent, onPick: (port: number) => void): void {
    const port = (event.target as Element).getAttribute("data-port");
    const pan = PAN_KEYS[event.key];
    if (event.ctrlKey || event.metaKey) return;
    if (pan) this.zoom(1, undefined, [pan[0] * KEY_PAN, pan[1] * KEY_PAN]);
    else if (["+", "=", "-"].includes(event.key)) this.zoom(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
    else if (port !== null && (event.key === "Enter" || event.key === " ")) onPick(Number(port));
    else if (event.key === "Escape") this.hideMarket();
    else return;
    event.preventDefault();
  }

  private pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.svg.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** On the side of the map away from the port, so that it covers nothing nearby. */
  private showMarket(index: number, marker: Element): void {
    const port = this.session?.instance.ports[index];
    if (!port || this.pointers.size > 0) return;
    const [frame, spot] = [this.svg.getBoundingClientRect(), marker.getBoundingClientRect()];
    this.tooltip.classList.toggle("on-left", spot.left > frame.left + frame.width / 2);
    show(this.tooltip, markup`<strong>${port.name}</strong>${marketTable(port)}`);
    this.tooltip.hidden = false;
  }

  private hideMarket(): void {
    this.tooltip.hidden = true;
  }
}
