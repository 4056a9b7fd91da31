import { computed, useSignal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { type Instance, type Port, portIndexOf } from "../../src/model/instance.js";
import { bestPrice } from "../../src/model/order-book.js";
import { counted, figure } from "../../src/model/wording.js";
import { type Geography, geographyOf } from "../../src/report/page/geography.js";
import { coastLayer, fittedView, type MapContent, viewTransform, voyageLayer } from "../../src/report/page/map.js";
import { answerTo } from "../state/answer.js";
import { plan } from "../state/plan.js";
import { ownRoute, whyNot } from "../state/questions.js";
import { openPort } from "../state/screen.js";
import { usePanAndZoom, ZOOM_STEP } from "./pan-and-zoom.js";
import { IconButton, inner, useSize } from "./parts.js";

const GOODS_AT_A_GLANCE = 8;

/** Laying out a map is slow, and is done again only when this changes. */
function placesOf({ ports, waypoints, travel, voyage }: Instance): string {
  const { speed: _, costPerDistance: __, cost: ___, ...ways } = travel;
  return JSON.stringify([
    ports.map(({ name, x, y, z, lat, lon }) => [name, x, y, z, lat, lon]),
    waypoints,
    ways,
    voyage.avoid,
  ]);
}

const otherRoute = computed(
  () => ownRoute.value ?? (whyNot.value.output?.loss ? whyNot.value.output.stops.map(({ port }) => port) : undefined),
);
const mapped = computed(() => plan.value?.instance);
const places = computed(() => mapped.value && placesOf(mapped.value));

const { answer: layout } = answerTo<Geography>(() =>
  places.value === undefined ? undefined : () => geographyOf(mapped.value as Instance),
);

/** A port's first few quotes, those for sale first. */
function Glance({ port: { name, market = {} }, isOnLeft }: { port: Port; isOnLeft: boolean }) {
  const quotes = Object.entries(market)
    .map(([good, quote]) => ({ good, ask: bestPrice(quote, "buy"), bid: bestPrice(quote, "sell") }))
    .sort((a, b) => Number(a.ask === undefined) - Number(b.ask === undefined));
  const more = quotes.length - GOODS_AT_A_GLANCE;
  return (
    <div class={isOnLeft ? "glance on-left" : "glance"}>
      <table>
        <thead>
          <tr>
            <th scope="col">{name}</th>
            <th scope="col" class="right">
              Ask
            </th>
            <th scope="col" class="right">
              Bid
            </th>
          </tr>
        </thead>
        <tbody>
          {quotes.slice(0, GOODS_AT_A_GLANCE).map(({ good, ask, bid }) => (
            <tr key={good}>
              <td>{good}</td>
              <td class="right">{ask !== undefined && figure(ask)}</td>
              <td class="right">{bid !== undefined && figure(bid)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="quiet">{more > 0 && `${counted(more, "more good")}. `}Click for more.</p>
    </div>
  );
}

function contentOf(geography: Geography | undefined): MapContent | undefined {
  if (!plan.value || !geography) return undefined;
  const { instance, stops, ships, isLoop } = plan.value;
  if (ships)
    return { instance, geography, route: [], shipRoutes: ships.map((ship) => ship.stops.map(({ port }) => port)) };
  const closed = (route: readonly string[]): readonly string[] => (isLoop ? [...route, ...route.slice(0, 1)] : route);
  const own = otherRoute.value?.filter((port) => portIndexOf(instance).has(port));
  return { instance, geography, route: closed(stops.map(({ port }) => port)), otherRoute: own && closed(own) };
}

/** It follows the route until the user moves it. */
export function MapView() {
  const [frame, marks] = [useRef<HTMLDivElement>(null), useRef<SVGGElement>(null)];
  const { width, height } = useSize(frame);
  const geography = layout.value.output;
  const content = useMemo(
    () => contentOf(geography),
    [geography, plan.value?.instance, plan.value?.stops, otherRoute.value],
  );
  const fitted = useMemo(
    () => (content && width > 0 ? fittedView(content, width, height) : undefined),
    [content, width, height],
  );
  const { view, zoom, fit, isDragged, gestures } = usePanAndZoom(fitted, geography);
  const coasts = useMemo(() => inner(geography && coastLayer(geography)), [geography]);
  const voyage = useMemo(() => inner(content && view && voyageLayer(content, view, true)), [content, view]);
  const pointed = useSignal<{ port: Port; isOnLeft: boolean }>();

  // The ports are drawn anew for each view, and the focus is given back to the one that had it.
  const focused = marks.current?.contains(document.activeElement) && document.activeElement?.getAttribute("data-port");
  useLayoutEffect(() => {
    if (focused)
      (marks.current?.querySelector<SVGElement>(`[data-port="${focused}"]`) ?? frame.current)?.focus({
        preventScroll: true,
      });
  }, [voyage]);

  const portAt = ({ target }: Event) => {
    const marker = (target as Element).closest("[data-port]");
    const port = marker && content?.instance.ports[Number(marker.getAttribute("data-port"))];
    const middle = (frame.current?.getBoundingClientRect().left ?? 0) + width / 2;
    return port ? { port, isOnLeft: marker.getBoundingClientRect().left > middle } : undefined;
  };
  const point = (event: Event): void => {
    pointed.value = portAt(event);
  };
  const leave = (): void => {
    pointed.value = undefined;
  };
  const pick = (event: Event): void => {
    leave();
    openPort.value = portAt(event)?.port.name;
  };
  const press = (event: KeyboardEvent): void => {
    if (event.key === "Escape") leave();
    if ((event.key !== "Enter" && event.key !== " ") || !portAt(event)) return;
    event.preventDefault();
    pick(event);
  };

  return (
    <section class="card map-card" aria-label="Map">
      <div
        ref={frame}
        class="map-frame"
        role="application"
        aria-label="Map of the plan. Arrow keys pan, and plus and minus zoom."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it is panned and zoomed by keys
        tabIndex={0}
        {...gestures}
      >
        <svg
          aria-label="Ports and legs"
          class={geography?.coasts ? "map sea" : "map"}
          onPointerOver={point}
          onFocusIn={point}
          onPointerLeave={leave}
          onFocusOut={leave}
          onKeyDown={press}
          onClick={(event) => isDragged() || pick(event)}
        >
          <g transform={view && viewTransform(view)} {...coasts} />
          <g ref={marks} {...voyage} />
        </svg>
      </div>
      {pointed.value && <Glance {...pointed.value} />}
      <div class="map-foot">
        <div class="map-tools">
          <IconButton icon="plus" label="Zoom in" onClick={() => zoom(ZOOM_STEP)} />
          <IconButton icon="minus" label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)} />
          <IconButton icon="fit" label="Fit the route" onClick={fit} />
        </div>
        {geography?.caption && <p class="quiet caption">{geography.caption}</p>}
      </div>
    </section>
  );
}
