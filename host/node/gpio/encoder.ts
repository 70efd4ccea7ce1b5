import type { Counter } from "../../board/board.js";
import { failure, invalid } from "../../checks.js";
import { Status } from "../../generated/base.js";
import type { GpioLine } from "./find-line.js";
import { claimEdges } from "./gpio.js";
import type { Line } from "./line.js";
import { type EncoderEdge, QuadratureDecoder } from "./quadrature.js";
import { EVENT_CAPACITY } from "./uapi.js";

/** The two lines of a quadrature encoder. */
export interface EncoderOptions {
  /** The count rises when `a` leads `b`. Swap them to count the other way. */
  a: GpioLine;
  b: GpioLine;
  /** For both lines. The default leaves them as the system set them. */
  pull?: "up" | "down" | "none";
}

/** A quadrature encoder as a counter, from `openEncoder`. */
export interface EncoderAdapter extends Counter {
  /** How many edges are known to have been lost. */
  readonly missedEdges: number;
  /**
   * The edges since the opening, four to a cycle, less those in the other direction. After edges
   * have been lost it throws `Status.Overrun` once, since the count is then off by an unknown amount.
   */
  read(): number;
  close(): Promise<void>;
}

/** The kernel stamps an edge at once, and queues it from a thread that may run this much later. */
const QUEUEING_NS = 20_000_000n;
/** Beyond what interrupts can follow. With 64 bits, nothing depends on it. */
const HIGHEST_RATE_HZ = 1_000_000;

class Encoder implements EncoderAdapter {
  readonly widthBits = 64;
  readonly frequencyHz = HIGHEST_RATE_HZ;
  missedEdges = 0;
  private reportedEdges = 0;
  private readonly decoder: QuadratureDecoder;
  private settling: NodeJS.Timeout | undefined;

  constructor(
    private readonly name: string,
    private readonly lines: readonly [Line, Line],
  ) {
    const early: EncoderEdge[] = [];
    let take = (edge: EncoderEdge): void => void early.push(edge);
    const startLevel = (line: 0 | 1) => {
      lines[line].watch((high, timeNs) => take({ line, high, timeNs }));
      const level = lines[line].read();
      const first = early.find((edge) => edge.line === line);
      return first ? !first.high : level;
    };
    this.decoder = new QuadratureDecoder([startLevel(0), startLevel(1)]);
    take = (edge) => this.add(edge);
    early.forEach(take);
  }

  read(): number {
    const count = this.update();
    const missed = this.missedEdges - this.reportedEdges;
    if (missed === 0) return count;
    this.reportedEdges = this.missedEdges;
    const reason = `at least ${missed} edges were lost, so the count is off. The wheel is too fast, the host was too late, or the lines were unplugged`;
    throw failure(Status.Overrun, `read the encoder on ${this.name}`, reason);
  }

  close(): Promise<void> {
    clearTimeout(this.settling);
    for (const line of this.lines) line.close();
    return Promise.resolve();
  }

  /** The edges of an encoder that nobody reads must not pile up. */
  private add(edge: EncoderEdge): void {
    this.decoder.add(edge);
    if (this.decoder.unsettledEdges < EVENT_CAPACITY) return;
    this.settling ??= setTimeout(
      () => {
        try {
          this.update();
        } catch {
          // The next read reports it.
        }
        this.settling = undefined;
      },
      Number(QUEUEING_NS / 1_000_000n),
    );
  }

  private update(): number {
    const completeNs = process.hrtime.bigint() - QUEUEING_NS;
    // Reading a line hands over its waiting edges.
    for (const line of this.lines) line.read();
    const { count, missedEdges } = this.decoder.position(completeNs);
    const [a, b] = this.lines;
    const unpluggings = a.claims + b.claims - 2;
    this.missedEdges = missedEdges + a.droppedEdges + b.droppedEdges + unpluggings;
    return count;
  }
}

/** Counts a wheel's quadrature encoder from the edges of two Linux GPIO lines. */
export function openEncoder(options: EncoderOptions): Promise<EncoderAdapter> {
  return new Promise((resolve) => {
    if (options?.a === undefined || options.b === undefined || options.a === options.b)
      throw invalid("an encoder needs two different GPIO lines, a and b");
    const { a, b, pull } = options;
    const lines: Line[] = [];
    try {
      for (const name of [a, b]) lines.push(claimEdges(name, pull));
      resolve(new Encoder(`GPIO lines ${a} and ${b}`, lines as [Line, Line]));
    } catch (error) {
      for (const line of lines) line.close();
      throw error;
    }
  });
}
