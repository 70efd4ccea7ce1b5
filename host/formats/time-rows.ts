// Sensors are read in turn, so their samples come a little out of order.

export interface TimeRow<Part> {
  /** Null where the source has no times. */
  timeUs: number | null;
  device: string | undefined;
  parts: Map<string, Part>;
}

/** Bounds the memory, whatever the times do. */
const MOST_ROWS = 16_384;

/** Gathers what shares a time and a device into one row, and passes the rows on in order. */
export class TimeRows<Part> {
  private rows: TimeRow<Part>[] = [];
  /** Those before it have been passed on. */
  private start = 0;

  /** A row waits until a time that is `windowUs` later has come. */
  constructor(
    private readonly onRow: (row: TimeRow<Part>) => void,
    private readonly windowUs = 250_000,
  ) {}

  /** A name that a row already has starts another, so nothing is lost. */
  add(timeUs: number | null, device: string | undefined, name: string, part: Part): void {
    const last = this.rows.at(-1);
    // Times start again where captures have been joined.
    const isFarBack = timeUs !== null && timeUs < (last?.timeUs ?? 0) - 4 * this.windowUs;
    const isUntimedRow = timeUs === null && last?.timeUs === null && !last.parts.has(name);
    if (isFarBack || ((timeUs === null || last?.timeUs === null) && !isUntimedRow)) this.flush();
    const { rows } = this;
    let end = rows.length;
    while (end > this.start && (rows[end - 1]?.timeUs ?? 0) > (timeUs ?? 0)) end--;
    let index = end - 1;
    while (index >= this.start && rows[index]?.timeUs === timeUs && rows[index]?.device !== device)
      index--;
    const row = index >= this.start ? rows[index] : undefined;
    if (row?.timeUs === timeUs && !row.parts.has(name)) row.parts.set(name, part);
    else rows.splice(end, 0, { timeUs, device, parts: new Map([[name, part]]) });
    this.passOn((rows.at(-1)?.timeUs ?? -Infinity) - this.windowUs);
  }

  flush(): void {
    this.passOn(Infinity);
  }

  private passOn(beforeUs: number): void {
    const { rows } = this;
    for (let row; (row = rows[this.start]); this.start++) {
      if ((row.timeUs ?? 0) >= beforeUs && rows.length - this.start <= MOST_ROWS) break;
      this.onRow(row);
    }
    if (2 * this.start < rows.length) return;
    this.rows = rows.slice(this.start);
    this.start = 0;
  }
}
