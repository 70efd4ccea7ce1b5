/** Reports each pointer that presses or leaves a button, and a click that has none as both. */
export function holdWhilePressed(
  button: HTMLElement,
  onChange: (by: number | "click", isDown: boolean) => void,
): void {
  button.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    button.setPointerCapture(event.pointerId);
    onChange(event.pointerId, true);
  });
  button.addEventListener("lostpointercapture", ({ pointerId }) => onChange(pointerId, false));
  button.addEventListener("contextmenu", (event) => event.preventDefault());
  // A click with no pointer comes from a key or from assistive technology.
  button.addEventListener("click", ({ detail }) => {
    if (detail !== 0) return;
    onChange("click", true);
    onChange("click", false);
  });
}
