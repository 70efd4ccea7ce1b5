// Bytes from outside. Only the port's loop reads files, so no task can block the others.

import { reserveBytes } from "../../base/bytes";
import { requireThat } from "../../base/fault";
import { Uart } from "../../hal/uart";
import { Interrupt } from "../../kernel/interrupt";
import { now } from "../../kernel/processor";
import { Errno, NON_BLOCKING, setFlags } from "./imports";
import { refuse } from "./refusal";
import {
  Awaited,
  clockUs,
  eventTag,
  isRegular,
  MOST_SUBSCRIPTIONS,
  move,
  mustPoll,
  sleep,
  subscribe,
  TIMER_STEP_US,
} from "./system";

const CAPACITY = 512;
const FOLLOWING_PERIOD_US: i64 = 50_000;

enum Manner {
  /** A read may block, so it is made only when the runtime has said that there are bytes. */
  Blocking,
  /** A read returns at once. */
  Prompt,
  /** A regular file that someone adds to. Nothing announces that, and its end is never final. */
  Followed,
}

let firstInput: Input | null = null;
let inputCount = 0;


@final
export class Input extends Interrupt {
  readonly next: Input | null = firstInput;
  manner: Manner = Manner.Prompt;
  /** On the runtime's clock: when a followed file is next looked at. */
  dueUs: i64 = 0;
  private buffer: usize = reserveBytes(CAPACITY);
  private start: i32 = 0;
  private end: i32 = 0;
  private filledUs: i64 = 0;
  private hasEnded: bool = false;

  constructor(
    name: string,
    readonly file: i32,
    private port: Uart,
    follows: bool,
  ) {
    super();
    requireThat(++inputCount < MOST_SUBSCRIPTIONS, "too many UARTs");
    port.arrivals.name = this.name = name;
    if (isRegular(file)) {
      if (follows) this.manner = Manner.Followed;
    } else if (setFlags(file, NON_BLOCKING) != Errno.None || mustPoll(file)) {
      this.manner = Manner.Blocking;
    }
    firstInput = this;
  }

  get wantsBytes(): bool {
    return this.start == this.end && !this.hasEnded;
  }

  /** Serves `Uart.readInto`. */
  take(to: usize, limit: i32): i32 {
    const count = min(limit, this.end - this.start);
    memory.copy(to, this.buffer + this.start, count);
    this.start += count;
    if (count > 0) this.port.arrivalUs = this.filledUs;
    this.port.hasEnded = this.hasEnded;
    return count;
  }

  /** Returns whether there is news: bytes, or the end. */
  fill(): bool {
    const count = move(false, this.file, this.buffer, CAPACITY);
    if (count == -Errno.Again || (count == 0 && this.manner == Manner.Followed)) return false;
    if (count == -Errno.CannotSeek)
      refuse("this runtime cannot read a device file: connect", this.name, " through stdio");
    this.start = 0;
    this.end = max(count, 0);
    this.hasEnded = count <= 0;
    this.filledUs = now();
    this.raise(count, this.filledUs);
    return true;
  }

  protected handle(_count: i32, _timeUs: i64): void {
    this.port.arrivals.give();
  }
}

/** Standard input may be a terminal's, which the next program expects to block. */
export function restoreInputs(): void {
  let input = firstInput;
  while (input) {
    setFlags(input.file, 0);
    input = input.next;
  }
}

/** Whether input may yet wake a task. */
export function isListening(): bool {
  let input = firstInput;
  while (input && !input.wantsBytes) input = input.next;
  return input != null;
}

/** Sleeps for at most `timeoutUs`, and not at all if there is input. Returns whether there was. */
export function awaitInput(timeoutUs: i64): bool {
  let hasNews = false;
  let mustAsk = false;
  let input = firstInput;
  while (input) {
    if (input.wantsBytes && input.manner == Manner.Followed) {
      const nowUs = clockUs();
      if (nowUs >= input.dueUs) {
        if (input.fill()) hasNews = true;
        else input.dueUs = nowUs + FOLLOWING_PERIOD_US;
      }
      timeoutUs = min(timeoutUs, max(input.dueUs - nowUs, 0));
    } else if (input.wantsBytes && input.manner == Manner.Prompt && input.fill()) {
      hasNews = true;
    }
    input = input.next;
  }
  if (hasNews) timeoutUs = 0;

  input = firstInput;
  while (input) {
    // With a file to watch, node:wasi rounds a shorter sleep down to none.
    const isWatched = input.manner == Manner.Prompt && timeoutUs >= TIMER_STEP_US;
    if (input.wantsBytes && (input.manner == Manner.Blocking || isWatched)) {
      subscribe(Awaited.Input, input.file, changetype<usize>(input), 0);
      mustAsk = true;
    }
    input = input.next;
  }
  for (let index = mustAsk || timeoutUs > 0 ? sleep(timeoutUs) : 0; index-- > 0;) {
    const tag = eventTag(index);
    if (tag != 0 && changetype<Input>(tag).fill()) hasNews = true;
  }
  return hasNews;
}
