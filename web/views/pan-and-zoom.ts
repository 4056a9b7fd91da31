import { useSignal } from "@preact/signals";
import { useMemo, useRef } from "preact/hooks";
import type { View } from "../../src/report/page/map.js";

type Point = readonly [number, number];

export const ZOOM_STEP = 1.5;
const KEY_PAN = 60;
const DRAG_THRESHOLD = 5;
const PAN_KEYS: Record<string, Point> = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function pointOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
  const { left, top } = (currentTarget as Element).getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** A view that is moved by pointer, wheel, pinch and keys. It is the fitted one until then, and again for another `map`. */
export function usePanAndZoom(fitted: View | undefined, map: unknown) {
  const moved = useSignal<Pick<View, "scale" | "shift"> & { map: unknown }>();
  const { current: drag } = useRef({ pointers: new Map<number, Point>(), hasBegun: false });
  const latest = (): View | undefined => (fitted && moved.value?.map === map ? { ...fitted, ...moved.value } : fitted);
  const view = useMemo(latest, [fitted, moved.value]);

  const zoom = (factor: number, around?: Point, [dx, dy]: Point = [0, 0]): void => {
    const now = latest();
    if (!now) return;
    const { width, height, scale, shift } = now;
    const [x, y] = around ?? [width / 2, height / 2];
    const growth = Math.max(0.1, Math.min(10_000, scale * factor)) / scale;
    moved.value = {
      map,
      scale: scale * growth,
      shift: [x + dx + (shift[0] - x) * growth, y + dy + (shift[1] - y) * growth],
    };
  };
  const release = ({ pointerId }: PointerEvent): void => void drag.pointers.delete(pointerId);

  const gestures = {
    onPointerDown(event: PointerEvent): void {
      drag.hasBegun = false;
      drag.pointers.set(event.pointerId, pointOf(event));
    },
    onPointerMove(event: PointerEvent): void {
      const [from, to] = [drag.pointers.get(event.pointerId), pointOf(event)];
      if (!from || (!drag.hasBegun && Math.hypot(to[0] - from[0], to[1] - from[1]) < DRAG_THRESHOLD)) return;
      drag.hasBegun = true;
      // The marker under a finger is redrawn, and would take the gesture with it.
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      drag.pointers.set(event.pointerId, to);
      const other = [...drag.pointers].find(([id]) => id !== event.pointerId)?.[1];
      const spread = ([x, y]: Point): number => (other ? Math.hypot(x - other[0], y - other[1]) || 1 : 1);
      zoom(spread(to) / spread(from), from, [to[0] - from[0], to[1] - from[1]]);
    },
    onPointerUp: release,
    onPointerCancel: release,
    onPointerLeave: release,
    onWheel(event: WheelEvent): void {
      event.preventDefault();
      zoom(2 ** -Math.max(-1, Math.min(1, event.deltaY / 300)), pointOf(event));
    },
    onKeyDown(event: KeyboardEvent): void {
      const pan = PAN_KEYS[event.key];
      if (event.ctrlKey || event.metaKey) return;
      if (pan) zoom(1, undefined, [pan[0] * KEY_PAN, pan[1] * KEY_PAN]);
      else if (["+", "=", "-"].includes(event.key)) zoom(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
      else return;
      event.preventDefault();
    },
  };
  const fit = (): void => {
    moved.value = undefined;
  };
  return { view, zoom, fit, gestures, isDragged: () => drag.hasBegun };
}
