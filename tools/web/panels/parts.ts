// A row for each pin, converter and output that the firmware has used, and a log for each bus.

import { byId, make, setShown, setText } from "../dom.js";
import type { Input, Part } from "../messages.js";
import { holdWhilePressed } from "./pressing.js";

const SLIDER_STEP_VOLTS = 0.01;

type PartOf<Kind> = Extract<Part, { kind: Kind }>;

interface Row<Shown = Part> {
  content: HTMLElement[];
  show(part: Shown): void;
}

function pinRow(
  { name, isButton }: PartOf<"pin">,
  send: (input: Input) => void,
): Row<PartOf<"pin">> {
  const [led, level] = [make("span", "led"), make("output", "")];
  const button = Object.assign(make("button", "", "Press"), { type: "button" });
  holdWhilePressed(button, (_by, isDown) => send({ kind: "button", name, isDown }));
  return {
    content: [isButton ? button : led, level],
    show({ isHigh }) {
      led.classList.toggle("lit", isHigh);
      setText(level, isHigh ? "high" : "low");
    },
  };
}

/** The slider follows the input until it is moved. From then on, the input follows it. */
function adcRow(
  { name, channel }: PartOf<"adc">,
  send: (input: Input) => void,
): Row<PartOf<"adc">> {
  const slider = Object.assign(make("input", ""), { type: "range", step: `${SLIDER_STEP_VOLTS}` });
  const reading = make("output", "");
  let isMoved = false;
  slider.ariaLabel = `${name} ${channel}, in volts`;
  slider.addEventListener("input", () => {
    isMoved = true;
    send({ kind: "volts", name, channel, volts: slider.valueAsNumber });
  });
  return {
    content: [slider, reading],
    show({ text, volts, referenceVolts }) {
      slider.hidden = referenceVolts === null;
      slider.max = String(referenceVolts);
      if (!isMoved) slider.valueAsNumber = volts;
      setText(reading, text);
    },
  };
}

function levelRow({ name }: PartOf<"level">): Row<PartOf<"level">> {
  const [meter, level] = [make("meter", ""), make("output", "")];
  meter.ariaLabel = name;
  return {
    content: [meter, level],
    show({ text, share }) {
      meter.hidden = share === null;
      meter.value = share ?? 0;
      setText(level, text);
    },
  };
}

function trafficRow(): Row<PartOf<"traffic">> {
  const text = make("pre", "");
  return { content: [text], show: ({ lines }) => setText(text, lines.join("\n")) };
}

export class PartsPanel {
  private readonly controls = byId("parts", HTMLElement);
  private readonly logs = byId("traffic", HTMLElement);
  private readonly rows = new Map<string, Row>();

  constructor(private readonly send: (input: Input) => void) {}

  reset(): void {
    this.rows.clear();
    this.controls.replaceChildren();
    this.logs.replaceChildren();
    this.show([]);
  }

  show(parts: Part[]): void {
    for (const part of parts) (this.rows.get(part.key) ?? this.add(part)).show(part);
    setShown("parts-panel", this.controls.childElementCount > 0);
    setShown("traffic-panel", this.logs.childElementCount > 0);
  }

  private add(part: Part): Row {
    const row = this.rowOf(part);
    const title = part.kind === "adc" ? `${part.name} ${part.channel}` : part.name;
    const isLog = part.kind === "traffic";
    const group = make("div", isLog ? "log" : "row", ...row.content);
    Object.assign(group, { role: "group", ariaLabel: title });
    // A screen reader would otherwise read out every change.
    for (const output of group.querySelectorAll("output")) output.ariaLive = "off";
    (isLog ? this.logs : this.controls).append(make("span", "hint", title), group);
    this.rows.set(part.key, row);
    return row;
  }

  private rowOf(part: Part): Row {
    if (part.kind === "pin") return pinRow(part, this.send);
    if (part.kind === "adc") return adcRow(part, this.send);
    return part.kind === "level" ? levelRow(part) : trafficRow();
  }
}
