import { Status } from "../../base/status";
import { delayUntil } from "../../kernel/delay";
import { barriers, now } from "../../kernel/processor";
import { Pin } from "../pin";
import { Uart } from "../uart";
import { Echoes } from "./echoes";
import { SharedUart } from "./shared";

/** The timing of a `HalfDuplexUart`, and whether it hears itself. */
export class HalfDuplexOptions {
  /** From turning the driver on to the first bit. */
  leadUs: i64 = 0;
  /** From the last bit to turning the driver off. */
  tailUs: i64 = 0;
  /** Whether the port hears its own bytes, which are then left out of the input. */
  hasEcho: bool = false;
}

/** Not cut short by `abortWait`, since that would clip a character. */
function waitOut(timeUs: i64): void {
  while (now() < timeUs) delayUntil(timeUs);
}

/** A port on a line that only one end may drive at a time, such as RS-485. Only tasks may write. */
@final
export class HalfDuplexUart extends SharedUart {
  private echoes: Echoes = new Echoes();
  private depth: i32 = 0;
  private lastBitUs: i64 = 0;

  /** `direction` is high while sending. Leave it out if the hardware turns round by itself. */
  constructor(
    port: Uart,
    private direction: Pin | null = null,
    private options: HalfDuplexOptions = new HalfDuplexOptions(),
  ) {
    super(port);
    this.drive(false);
  }

  readInto(to: usize, limit: i32): i32 {
    let count: i32;
    let ownBytes: i32;
    do {
      const spoiltBefore = this.framingErrors + this.parityErrors;
      count = super.readInto(to, limit);
      // A collision spoils the echo, and the reply must not be taken for it.
      const spoilt = this.framingErrors + this.parityErrors - spoiltBefore;
      if (spoilt > 0) this.echoes.take(spoilt, count > 0 ? this.arrivalUs : now());
      ownBytes = this.echoes.take(count, this.arrivalUs);
    } while (count > 0 && ownBytes == count);
    if (ownBytes > 0) memory.copy(to, to + ownBytes, count - ownBytes);
    return count - ownBytes;
  }

  protected takeLine(): Status {
    if (barriers > 0) return Status.Busy;
    if (this.depth == 0) {
      const status = this.drive(true);
      if (status != Status.Ok) return status;
      waitOut(now() + this.options.leadUs);
    }
    this.depth++;
    return Status.Ok;
  }

  protected transmit(from: usize, count: i32): Status {
    const startUs = now();
    const hasEcho = this.options.hasEcho && count > 0;
    if (hasEcho) this.echoes.begin(count, startUs);
    const status = this.port.writeFrom(from, count);
    // Some ports answer while the bytes are still in their buffer.
    const dueUs = max(startUs, this.lastBitUs) + this.settings.durationUs(count);
    this.lastBitUs = max(now(), dueUs);
    if (hasEcho) this.echoes.end(this.lastBitUs);
    return status;
  }

  protected releaseLine(): Status {
    if (this.depth == 0 || --this.depth > 0) return Status.Ok;
    waitOut(max(now(), this.lastBitUs) + this.options.tailUs);
    return this.drive(false);
  }

  private drive(isSending: bool): Status {
    const direction = this.direction;
    return direction ? direction.write(isSending) : Status.Ok;
  }
}
