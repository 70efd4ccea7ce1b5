import type { Clock, Release } from "../../time/clock.js";
import type { Core } from "../core.js";
import type { Scheduler } from "../scheduler.js";
import type { Imports } from "../wasm-module.js";

/** What firmware reads from its console, in chunks of text or bytes. */
export type ConsoleInput = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** How long virtual time waits for more input, so that a pipe is read the same way on every run. */
const PATIENCE_MS = 250;
const END_OF_INPUT = -1;

/** The console's input. A piece is asked for only once the last has been read, so none is lost. */
export class ConsolePort {
  private source = 0;
  private unread: Uint8Array = new Uint8Array(0);
  private hasEnded = false;
  private asking: Release | undefined;
  private readonly pieces: AsyncGenerator<string | Uint8Array>;

  constructor(
    input: ConsoleInput,
    private readonly clock: Clock,
    private readonly core: () => Core,
    private readonly scheduler: Scheduler,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.pieces = (async function* () {
      yield* input;
    })();
  }

  /** Whether input may yet wake the firmware. */
  get isListening(): boolean {
    return this.asking !== undefined;
  }

  imports(): Imports {
    return {
      console_watch: (source) => void (this.source = source),
      console_read: (to, limit) => {
        const piece = this.unread.subarray(0, limit);
        this.unread = this.unread.subarray(piece.length);
        if (piece.length > 0) this.core().write(to, piece);
        else if (this.hasEnded) return END_OF_INPUT;
        else if (this.unread.length === 0) this.ask();
        return piece.length;
      },
    };
  }

  close(): void {
    this.hasEnded = true;
    this.asking?.();
    this.pieces.return(undefined).catch(() => undefined);
  }

  private ask(): void {
    if (this.asking !== undefined) return;
    const release = (this.asking = this.clock.hold(PATIENCE_MS));
    this.pieces.next().then(({ done, value }) => {
      if (done) this.hasEnded = true;
      else this.unread = typeof value === "string" ? new TextEncoder().encode(value) : value;
      this.asking = undefined;
      this.scheduler.interrupt(this.source, this.unread.length);
      release();
    }, this.onFailure);
  }
}
