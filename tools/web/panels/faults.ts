// A row of buttons for each simulated part. A fault that lasts is a button that stays down.
// Below them are the counts of what has gone wrong.

import { byId, make, makeButton, setPressed, setShown, setText } from "../dom.js";
import type { Counts, Fault, Update } from "../messages.js";

type Row = {
  [Part in Fault["part"]]: {
    part: Part;
    title: string;
    buttons: [text: string, kind: KindOf<Part>, cure?: KindOf<Part>][];
  };
}[Fault["part"]];
type KindOf<Part> = Extract<Fault, { part: Part }>["kind"];

const ROWS: Row[] = [
  {
    part: "imu",
    title: "IMU",
    buttons: [
      ["Reset", "reset"],
      ["Stall", "stall"],
      ["Flip a bit", "bitflip"],
      ["NAK", "nak"],
      ["Unplug", "unplug", "replug"],
    ],
  },
  {
    part: "gps",
    title: "Receiver",
    buttons: [
      ["Garble", "garble"],
      ["Lose the fix", "loseFix", "regainFix"],
      ["Unplug", "unplug", "replug"],
    ],
  },
  {
    part: "card",
    title: "Card",
    buttons: [
      ["Full", "fill", "free"],
      ["Failing", "fail", "mend"],
    ],
  },
];

const COUNT_TITLES: Record<keyof Counts, string> = {
  resets: "IMU resets",
  busErrors: "Bus errors",
  lostSamples: "Samples lost",
  damaged: "Damaged",
};

export class FaultsPanel {
  private readonly rows = new Map<Fault["part"], HTMLElement[]>();
  private readonly figures = new Map<keyof Counts, HTMLElement>();

  constructor(onFault: (fault: Fault) => void) {
    for (const { part, title, buttons } of ROWS) {
      const row = Object.assign(make("div", "row"), { role: "group", ariaLabel: title });
      for (const [text, kind, cure] of buttons) {
        const button = makeButton(text, () => {
          const wasPressed = button.ariaPressed === "true";
          if (cure) setPressed(button, !wasPressed);
          onFault({ part, kind: wasPressed ? cure : kind } as Fault);
        });
        if (cure) setPressed(button, false);
        row.append(button);
      }
      const cells = [make("span", "", title), row];
      this.rows.set(part, cells);
      byId("faults", HTMLElement).append(...cells);
    }
    for (const [key, title] of Object.entries(COUNT_TITLES) as [keyof Counts, string][]) {
      const figure = make("dd", "");
      this.figures.set(key, figure);
      byId("counts", HTMLElement).append(make("div", "", make("dt", "", title), figure));
    }
  }

  /** A restart brings new parts, with nothing wrong. */
  reset(): void {
    for (const figure of this.figures.values()) setText(figure, "0");
    for (const button of byId("faults", HTMLElement).querySelectorAll("button"))
      if (button.ariaPressed !== null) setPressed(button, false);
  }

  show({ uses, isImuSimulated, counts, reel, ending }: Update): void {
    const isLive = reel === null;
    for (const [part, cells] of this.rows) {
      const isThere = isLive && uses[part] && (part !== "card" || uses.keypad);
      const isDisabled = ending !== null || (part === "imu" && !isImuSimulated);
      for (const cell of cells) {
        if (cell.hidden === isThere) cell.hidden = !isThere;
        for (const button of cell.querySelectorAll("button"))
          if (button.disabled !== isDisabled) button.disabled = isDisabled;
      }
    }
    for (const [key, figure] of this.figures) setText(figure, String(counts[key]));
    setShown("faults-panel", uses.imu || uses.gps || counts.busErrors > 0);
  }
}
