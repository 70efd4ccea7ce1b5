import { Status } from "../../base/status";
import { FOREVER } from "../../kernel/duration";
import { Mutex } from "../../kernel/objects/mutex";
import { Semaphore } from "../../kernel/objects/semaphore";
import { countIteration } from "../../kernel/preemption";
import { barriers } from "../../kernel/processor";
import { spawnWith } from "../../kernel/task";
import { Lookahead } from "../serial/lookahead";
import { Uart } from "../uart";
import { Can, CanMode, DEFAULT_QUEUE_FRAMES } from "./can";
import { CanFrame } from "./frame";
import { formatFrame, LONGEST_LINE_BYTES, RETURN, SlcanLine, SlcanParser } from "./slcan-line";

/** In the order of the commands `S0` to `S8`. */
const BIT_RATES: StaticArray<i32> = [
  10_000, 20_000, 50_000, 100_000, 125_000, 250_000, 500_000, 800_000, 1_000_000,
];

/** What the CANable's stock firmware makes of `S7`. */
const CANABLE_S7_BIT_RATE = 750_000;
const S7 = 7;

const CLOSE = 0x43;
const READ_FLAGS = 0x46;
const LISTEN = 0x4c;
const SET_SILENT = 0x4d;
const OPEN = 0x4f;
const SET_RATE = 0x53;
const NO_DIGIT = -1;

/** Receive queue full, and data overrun. */
const OVERRUN_FLAGS = 0x09;
/** Error warning, error passive, and bus error. */
const FAULT_FLAGS = 0xa4;

/** Which variant of the SLCAN protocol an adapter speaks. */
export enum SlcanDialect {
  Lawicel,
  /** The stock firmware of the CANable 1 and 2. It answers no command, and has 750 kbit/s for 800. */
  Canable,
}

/**
 * The adapter behind an `Slcan`, and the task that reads it. The queue holds 32 frames by default.
 */
export class SlcanOptions {
  dialect: SlcanDialect = SlcanDialect.Lawicel;
  queueFrames: i32 = DEFAULT_QUEUE_FRAMES;
  /** That of the task which reads the port. */
  priority: i32 = 20;
  replyTimeoutUs: i64 = 250_000;
  /** False for an adapter that answers no command. Its refusals then go unseen. */
  hasReplies: bool = true;
}

/** CAN through a serial adapter, on a port that the caller configures. Only tasks may command it. */
@final
export class Slcan extends Can {
  private input: Lookahead;
  private parser: SlcanParser = new SlcanParser();
  private command: StaticArray<u8> = new StaticArray<u8>(LONGEST_LINE_BYTES);
  private turn: Mutex = new Mutex("SLCAN");
  private replies: Semaphore = new Semaphore();
  /** The reply that is waited for, or `Incomplete`. */
  private awaited: SlcanLine = SlcanLine.Incomplete;
  private isRefused: bool = false;

  /** At start-up. It becomes the port's only reader. */
  constructor(
    private port: Uart,
    private options: SlcanOptions = new SlcanOptions(),
  ) {
    super(options.queueFrames);
    this.input = new Lookahead(port);
    const listen = (slcan: Slcan): void => slcan.listen();
    spawnWith<Slcan>("SLCAN", options.priority, this, listen).inBackground();
  }

  /** The protocol has no flag for bus-off, nor for a missing acknowledgement: both are `BusFault`. */
  checkBus(): Status {
    if (!this.hasReplies) return Status.Unsupported;
    let status = this.lockDevice();
    if (status != Status.Ok) return status;
    status = this.order(READ_FLAGS, NO_DIGIT, SlcanLine.Flags);
    const flags = status == Status.Ok ? this.parser.flags : 0;
    this.turn.unlock();
    return flags & FAULT_FLAGS ? Status.BusFault : flags & OVERRUN_FLAGS ? Status.Overrun : status;
  }

  protected join(bitRate: i32, mode: CanMode): Status {
    const isCanable = this.options.dialect == SlcanDialect.Canable;
    let rateDigit = BIT_RATES.indexOf(bitRate);
    if (isCanable && rateDigit == S7) rateDigit = -1;
    if (isCanable && bitRate == CANABLE_S7_BIT_RATE) rateDigit = S7;
    if (rateDigit < 0) return Status.Unsupported;
    let status = this.lockDevice();
    if (status != Status.Ok) return status;
    // An earlier program may have left it open, and either end with half a line. That spoils one
    // command; and an adapter that is closed already refuses to close.
    status = this.order(CLOSE);
    if (status != Status.Ok || !this.hasReplies) status = this.order(CLOSE);
    if (status == Status.Ok || status == Status.DeviceRefused)
      status = this.order(SET_RATE, rateDigit);
    const onlyListens = mode == CanMode.ListenOnly;
    if (status == Status.Ok && isCanable) status = this.order(SET_SILENT, onlyListens ? 1 : 0);
    if (status == Status.Ok) status = this.order(onlyListens && !isCanable ? LISTEN : OPEN);
    this.turn.unlock();
    return status;
  }

  /** `Ok` means that the adapter has queued the frame, not that it has been on the bus. */
  protected transmit(frame: CanFrame): Status {
    let status = this.lockDevice();
    if (status != Status.Ok) return status;
    status = this.ask(formatFrame(frame, this.command), SlcanLine.Accepted);
    this.turn.unlock();
    return status;
  }

  private get hasReplies(): bool {
    return this.options.hasReplies && this.options.dialect != SlcanDialect.Canable;
  }

  private lockDevice(): Status {
    return barriers > 0 ? Status.Busy : this.turn.lock();
  }

  private order(letter: i32, digit: i32 = NO_DIGIT, reply: SlcanLine = SlcanLine.Accepted): Status {
    let length = 0;
    this.command[length++] = <u8>letter;
    if (digit != NO_DIGIT) this.command[length++] = <u8>(0x30 + digit);
    this.command[length++] = <u8>RETURN;
    return this.ask(length, reply);
  }

  private ask(length: i32, reply: SlcanLine): Status {
    this.replies.tryTake();
    this.awaited = reply;
    let status = this.port.write(this.command, length);
    if (status == Status.Ok && this.hasReplies) {
      status = this.replies.take(this.options.replyTimeoutUs);
      if (status == Status.Timeout) status = Status.BusTimeout;
      else if (status == Status.Ok && this.isRefused) status = Status.DeviceRefused;
    }
    this.awaited = SlcanLine.Incomplete;
    return status;
  }

  private listen(): void {
    const input = this.input;
    for (;;) {
      input.refill();
      if (input.error != Status.Ok) this.parser.spoil();
      input.error = Status.Ok;
      if (input.isEmpty) this.port.arrivals.take(FOREVER);
      while (!input.isEmpty) this.handle(this.parser.accept(input.take()));
      countIteration();
    }
  }

  private handle(line: SlcanLine): void {
    if (line == SlcanLine.Frame) {
      this.parser.frame.timeUs = this.input.lastUs;
      this.deliver(this.parser.frame);
    } else if (line == SlcanLine.Malformed) {
      this.badFrames++;
    } else if (this.awaited != SlcanLine.Incomplete) {
      if (line != this.awaited && line != SlcanLine.Refused) return;
      this.awaited = SlcanLine.Incomplete;
      this.isRefused = line == SlcanLine.Refused;
      this.replies.give();
    }
  }
}
