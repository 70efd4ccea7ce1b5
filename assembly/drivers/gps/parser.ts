import { NmeaCounts } from "./counts";
import { Epoch } from "./epoch";
import { DAY_MS } from "./fields";
import { GpsFix } from "./fix";
import { Framer } from "./framer";
import { Outbox } from "./outbox";
import { Kind, Sentence } from "./sentence";

/** The first epoch may have been joined halfway, so it does not show how long one is. */
const LEARNING_EPOCHS = 2;
/** Some sentences come only with every fifth or tenth epoch. */
const REMEMBERED_EPOCHS = 12;

/** Turns the bytes of NMEA 0183 into one fix for each epoch. Make it at start-up. */
export class NmeaParser {
  readonly counts: NmeaCounts;
  /** @internal */
  readonly framer: Framer;
  /** @internal The latest that was accepted. */
  readonly sentence: Sentence;
  private outbox: Outbox;
  private epoch: Epoch = new Epoch();
  private fix: GpsFix = new GpsFix();
  /** @internal The latest moment whose date is known. */
  datedMs: f64 = NaN;
  private epochsSeen: i32 = 0;
  /** The most sentences in a recent epoch, and how many epochs since have had fewer. */
  private usualCount: i32 = 0;
  private shorterEpochs: i32 = 0;

  constructor() {
    const counts = new NmeaCounts();
    const framer = new Framer(counts);
    this.counts = counts;
    this.framer = framer;
    this.sentence = new Sentence(framer.body);
    this.outbox = new Outbox(counts);
  }

  /** Returns whether a fix is waiting. Take them all before the next byte. */
  push(byte: u8): bool {
    if (this.framer.accept(byte)) this.acceptSentence();
    return this.outbox.readyCount > 0;
  }

  /** Moves the oldest waiting fix, valid or not. False if there is none. Only four are kept. */
  take(into: GpsFix): bool {
    return this.outbox.take(into);
  }

  /** Says that bytes were lost here, which a checksum of one byte does not always show. */
  noteLoss(): void {
    this.framer.abandon();
  }

  /** Says that the input has ended or paused, so that what waited for more can be taken. */
  flush(): void {
    this.framer.abandon();
    this.closeEpoch();
    this.outbox.flush();
  }

  private acceptSentence(): void {
    const sentence = this.sentence;
    const epoch = this.epoch;
    if (!sentence.decode(this.framer.length)) {
      this.counts.badField++;
      return;
    }
    this.counts.sentences++;
    if (sentence.kind == Kind.Other) return;
    if (epoch.isEndedBy(sentence)) this.closeEpoch();
    // Until it has a fix, a receiver's RMC often has a made-up date.
    const utcMs = sentence.midnightMs + sentence.fix.timeOfDayMs;
    if (!isNaN(utcMs) && (sentence.fix.isValid || sentence.kind == Kind.Zda)) this.datedMs = utcMs;
    epoch.add(sentence);

    // No sentence marks the end of an epoch, and waiting for the next would make each fix late.
    const isAsUsual = this.epochsSeen == LEARNING_EPOCHS && epoch.sentenceCount >= this.usualCount;
    if (epoch.isFull || (isAsUsual && this.outbox.isMain(epoch.lead))) this.report();
  }

  private closeEpoch(): void {
    const epoch = this.epoch;
    if (epoch.lead == Kind.Other) return;
    this.report();
    this.epochsSeen = min(this.epochsSeen + 1, LEARNING_EPOCHS);
    if (epoch.sentenceCount >= this.usualCount || ++this.shorterEpochs == REMEMBERED_EPOCHS) {
      this.usualCount = epoch.sentenceCount;
      this.shorterEpochs = 0;
    }
    epoch.clear();
  }

  private report(): void {
    const epoch = this.epoch;
    if (epoch.isReported) return;
    epoch.isReported = true;
    const fix = this.fix;
    epoch.copyTo(fix);
    // The day that puts it nearest to the last dated moment is right on both sides of midnight.
    const utcMs = fix.timeOfDayMs + DAY_MS * nearest((this.datedMs - fix.timeOfDayMs) / DAY_MS);
    if (fix.utcMs == 0 && !isNaN(utcMs)) {
      fix.utcMs = <i64>utcMs;
      if (fix.isValid) this.datedMs = utcMs;
    }
    this.outbox.add(fix, epoch.lead);
  }
}
