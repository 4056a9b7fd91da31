import { type Content, markup } from "../src/report/markup.js";

export function byId<Kind extends Element = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Element as Kind;
}

const shown = new WeakMap<Element, string>();

/** A hidden element has no width, nor has any for a moment while a window is resized. */
export function widthOf(element: HTMLElement): number {
  return Math.max(240, element.clientWidth);
}

/** Replaces an element's content if it has changed, and gives the focus back to the control with the same `data-key`. */
export function show(element: Element, content: Content): void {
  const { text } = markup`${content}`;
  if (shown.get(element) === text) return;
  shown.set(element, text);
  const key = element.contains(document.activeElement) ? document.activeElement?.getAttribute("data-key") : undefined;
  element.innerHTML = text;
  if (key) element.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** Handles an event on any element inside `root` that has a data attribute, with that attribute's value. */
export function onData(
  root: Element,
  type: string,
  attribute: string,
  handle: (value: string, element: HTMLElement) => void,
): void {
  root.addEventListener(type, ({ target }) => {
    const element = target instanceof Element ? target.closest<HTMLElement>(`[data-${attribute}]`) : null;
    if (element) handle(element.getAttribute(`data-${attribute}`) ?? "", element);
  });
}

export function download(name: string, text: string, type: string): void {
  const link = Object.assign(document.createElement("a"), {
    download: name,
    href: URL.createObjectURL(new Blob([text, "\n"], { type })),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Marks everything that belongs to the stop under the pointer or the focus, in every view. */
export function linkStops(): void {
  const mark = ({ target }: Event): void => {
    const stops =
      target instanceof Element ? (target.closest("[data-stop]")?.getAttribute("data-stop")?.split(" ") ?? []) : [];
    for (const element of document.querySelectorAll(".marked")) element.classList.remove("marked");
    for (const stop of stops)
      for (const element of document.querySelectorAll(`[data-stop~="${stop}"]`)) element.classList.add("marked");
  };
  document.addEventListener("pointerover", mark);
  document.addEventListener("focusin", mark);
}
