// The few things that every panel does with the document. Text is only ever set as text.

const DOWNLOAD_PATIENCE_MS = 60_000;

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} called "${id}"`);
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className !== "") element.className = className;
  element.append(...children);
  return element;
}

export function makeButton(text: string, onClick: () => void, label?: string): HTMLButtonElement {
  const button = make("button", "", text);
  button.type = "button";
  if (label !== undefined) button.ariaLabel = label;
  button.addEventListener("click", onClick);
  return button;
}

/** Leaves the element alone if it has that text, which spares a layout and keeps a selection. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function setShown(id: string, isShown: boolean): void {
  const element = byId(id, HTMLElement);
  if (element.hidden === isShown) element.hidden = !isShown;
}

export function setPressed(button: HTMLElement, isPressed: boolean): void {
  button.ariaPressed = String(isPressed);
}

/** A colour or font of the style sheet, for what is drawn on a canvas. */
export function themed(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

export function onResize(element: HTMLElement, act: (width: number, height: number) => void): void {
  new ResizeObserver(() => act(element.clientWidth, element.clientHeight)).observe(element);
}

export function download(name: string, bytes: Uint8Array): void {
  const link = make("a", "");
  link.download = name;
  const type = name.endsWith(".gpx") ? "application/gpx+xml" : "application/octet-stream";
  link.href = URL.createObjectURL(new Blob([bytes.slice()], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_PATIENCE_MS);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
