// Rows of several IMUs in one file, with a column that says whose each is.

import { refuse } from "../../checks.js";
import { quoted } from "../csv/refusal.js";
import type { Row } from "../csv/row.js";
import type { Column } from "./titles.js";

const MOST_DEVICES = 16;
/** Rows of interleaved devices change hands at least this often. Labels of activities do not. */
const LEAST_CHANGE_SHARE = 0.05;

export class DeviceFilter {
  private readonly seen = new Map<string, number>();
  private rowCount = 0;
  private changeCount = 0;
  private last = "";
  private chosen: string | undefined;
  private isColumnOfDevices = true;

  /** Unless one is `wanted`, the first is taken, and only if the column's name leaves no doubt. */
  constructor(
    private readonly column: Column,
    private readonly isCertain: boolean,
    private readonly wanted: string | undefined,
  ) {}

  admits(row: Row): boolean {
    if (!this.isColumnOfDevices) return true;
    const name = row.text(this.column.index);
    if (this.rowCount++ === 0 && this.wanted === undefined) {
      // A column called "imu" may as well hold a temperature.
      if (/^-?\d+[.,]\d*[1-9]/.test(name)) return !(this.isColumnOfDevices = false);
      if (this.isCertain) this.chosen = name;
    }
    if (name !== this.last) this.changeCount++;
    this.last = name;
    if (this.seen.has(name) || this.seen.size <= MOST_DEVICES)
      this.seen.set(name, (this.seen.get(name) ?? 0) + 1);
    if (this.wanted !== undefined && this.chosen === undefined && this.isWanted(name))
      this.chosen = name;
    if (this.chosen !== undefined || this.wanted !== undefined) return name === this.chosen;
    this.isColumnOfDevices = this.seen.size <= MOST_DEVICES;
    return true;
  }

  /** Returns a warning, if one is due. */
  end(): string | undefined {
    const { wanted, chosen, seen, column } = this;
    const all = `${[...seen.keys()].map((name) => quoted(name)).join(", ")}${seen.size > MOST_DEVICES ? ", …" : ""}`;
    if (wanted !== undefined && chosen === undefined)
      refuse(`the column ${column.title} has no device ${quoted(wanted)}, only ${all}`);
    if (wanted !== undefined || seen.size < 2 || !this.isColumnOfDevices) return undefined;
    if (chosen !== undefined)
      return `the column ${column.title} names several devices (${all}), and only ${quoted(chosen)} is used: choose with --device`;
    if (this.changeCount < Math.max(4, LEAST_CHANGE_SHARE * this.rowCount)) return undefined;
    return `the column ${column.title} takes turns (${all}): if those are devices, choose one with --device`;
  }

  /** WitMotion adds an address in brackets, and a spreadsheet may turn 1 into 1.0. */
  private isWanted(name: string): boolean {
    const [own, wanted] = [name.toLowerCase(), `${this.wanted}`.toLowerCase()];
    return (
      own === wanted ||
      own.startsWith(`${wanted}(`) ||
      (own !== "" && Number(own) === Number(wanted))
    );
  }
}
