import { useSignal } from "@preact/signals";
import type { ComponentChildren, RefObject } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { type Content, markup } from "../../src/report/markup.js";
import { openPort } from "../state/screen.js";

const ICONS = {
  cross: "M4 4l8 8m0-8l-8 8",
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  undo: "M5.5 3L2.5 6l3 3M3 6h6.5a3.5 3.5 0 010 7H7",
  redo: "M10.5 3l3 3-3 3M13 6H6.5a3.5 3.5 0 000 7H9",
  download: "M8 2v8M4.5 7L8 10.5 11.5 7M3 13.5h10",
  pencil: "M3 13l.7-3L11 2.7 13.3 5 6 12.3zM9.5 4.2l2.3 2.3",
  more: "M4 6l4 4 4-4",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
};

export function Icon({ name }: { name: keyof typeof ICONS }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

export function IconButton({
  icon,
  label,
  ...attributes
}: {
  icon: keyof typeof ICONS;
  label: string;
  disabled?: boolean;
  onClick(event: MouseEvent): void;
}) {
  return (
    <button type="button" class="plain" aria-label={label} title={label} {...attributes}>
      <Icon name={icon} />
    </button>
  );
}

/** For a button that removes: the second click of a double one would meet whatever has taken its place. */
export function onFirstClick(act: () => void): (event: MouseEvent) => void {
  return ({ detail }) => detail < 2 && act();
}

/** The properties that put a part of the report into an element. `markup` has escaped all text in it. */
export function inner(content: Content) {
  return { dangerouslySetInnerHTML: { __html: markup`${content}`.text } };
}

export function useSize(element: RefObject<Element | null>): { width: number; height: number } {
  const size = useSignal({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const measure = (): void => {
      const { width = 0, height = 0 } = element.current?.getBoundingClientRect() ?? {};
      if (width !== size.peek().width || height !== size.peek().height) size.value = { width, height };
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    if (element.current) observer.observe(element.current);
    measure();
    return () => observer.disconnect();
  }, []);
  return size.value;
}

/** A chart, drawn for the width that it gets. */
export function Drawing({ draw }: { draw(width: number): Content }) {
  const frame = useRef<HTMLDivElement>(null);
  const { width } = useSize(frame);
  return <div ref={frame} {...inner(width > 0 && draw(width))} />;
}

export function Card({
  title,
  tools,
  children,
  ...attributes
}: {
  title: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
  id?: string;
}) {
  return (
    <section class="card" aria-label={title} tabIndex={attributes.id ? -1 : undefined} {...attributes}>
      <div class="card-head">
        <h2>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

export function Dialog({
  title,
  isWide,
  onClose,
  children,
}: {
  title: string;
  isWide?: boolean;
  onClose(): void;
  children: ComponentChildren;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    return () => void setTimeout(() => document.activeElement === document.body && opener?.focus());
  }, []);
  return (
    <dialog ref={dialog} class={isWide ? "wide" : undefined} aria-labelledby={id} onClose={onClose}>
      <div class="card-head">
        <h2 id={id}>{title}</h2>
        <IconButton icon="cross" label="Close" onClick={() => dialog.current?.close()} />
      </div>
      {children}
    </dialog>
  );
}

export function PortButton({ port }: { port: string }) {
  const open = (): void => {
    openPort.value = port;
  };
  return (
    <button type="button" class="name" onClick={open}>
      {port}
    </button>
  );
}

/** Buttons of which one is chosen. */
export function Segments<Value extends string>({
  label,
  value,
  choices,
  onValue,
}: {
  label: string;
  value: Value;
  choices: readonly (readonly [Value, ComponentChildren])[];
  onValue(value: Value): void;
}) {
  return (
    <fieldset class="segments" aria-label={label}>
      {choices.map(([choice, title]) => (
        <button key={choice} type="button" aria-pressed={choice === value} onClick={() => onValue(choice)}>
          {title}
        </button>
      ))}
    </fieldset>
  );
}

export function download(name: string, text: string): void {
  const type = name.endsWith(".html") ? "text/html" : "application/json";
  const href = URL.createObjectURL(new Blob([text, "\n"], { type }));
  Object.assign(document.createElement("a"), { download: name, href }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
