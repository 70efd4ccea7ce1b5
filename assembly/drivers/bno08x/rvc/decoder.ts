// UART-RVC: fixed frames with a checksum and no escaping, after a banner of lines that start with %.

import { reserveBytes } from "../../../base/bytes";
import { RecordRing } from "../../../base/ring";
import { Discard, HubEventKind, Journal } from "../../../sensing/events";
import { NO_ACCURACY, Sample } from "../../../sensing/sample";
import { numberSample } from "../../../sensing/numbering";
import { Sensor } from "../../../sensing/sensor";
import { Next, Track } from "../../../sensing/tracks";

const FRAME_BYTES = 19;
const SYNC: u8 = 0xaa;
const BANNER_MARK: u8 = 0x25;
const LINE_FEED: u8 = 0x0a;
const CARRIAGE_RETURN: u8 = 0x0d;
/** Shorter text after a % is more likely to be the remains of a frame. */
const SHORTEST_BANNER_BYTES = 8;
const MILLI_G: f32 = 0.00980665;

/** After x, y, z and yaw, pitch, roll come the BNO086's motion intent and request. */
export const RVC_INTENT_SLOT = 6;


@final
export class RvcDecoder {
  private frame: usize = reserveBytes(FRAME_BYTES);
  private heldBytes: i32 = 0;
  private frameTimeUs: i64 = 0;
  private frameFlags: u32 = 0;
  private strayBytes: i32 = 0;
  /** The length so far of what may be a line of the banner. */
  private bannerBytes: i32 = 0;
  private isInBanner: bool = false;
  private track: Track;

  constructor(
    private journal: Journal,
    private samples: RecordRing<Sample>,
  ) {
    this.track = journal.tracks.of(Sensor.Rvc);
    this.track.isKnown = true;
    this.track.sampleBytes = <u16>FRAME_BYTES;
  }

  /** A sample gets the time of the bytes among which its frame began. */
  accept(at: usize, count: i32, timeUs: i64, timeFlags: u32): void {
    this.journal.timeUs = timeUs;
    for (const end = at + count; at < end; at++) {
      if (this.heldBytes == 0) {
        this.frameTimeUs = timeUs;
        this.frameFlags = timeFlags;
      }
      store<u8>(this.frame + this.heldBytes++, load<u8>(at));
      // The sync bytes can occur in data, so a false start costs one byte, not a frame.
      while (this.heldBytes > 0 && !this.couldBeFrame()) this.slide();
      if (this.heldBytes == FRAME_BYTES) this.deliver();
    }
  }

  /** At the end of the input: counts what is left. */
  abandon(): void {
    this.reportStrays();
    if (this.heldBytes > 0) this.journal.discard(Discard.CutOff, this.heldBytes);
    this.heldBytes = 0;
  }

  private couldBeFrame(): bool {
    const frame = this.frame;
    if (load<u8>(frame) != SYNC || (this.heldBytes > 1 && load<u8>(frame, 1) != SYNC)) return false;
    if (this.heldBytes < FRAME_BYTES) return true;
    let sum: u8 = 0;
    for (let index = 2; index < FRAME_BYTES - 1; index++) sum += load<u8>(frame + index);
    return sum == load<u8>(frame, FRAME_BYTES - 1);
  }

  private slide(): void {
    const byte = load<u8>(this.frame);
    if (--this.heldBytes > 0) memory.copy(this.frame, this.frame + 1, this.heldBytes);
    this.strayBytes++;
    const isText = (byte >= 0x20 && byte < 0x7f) || byte == CARRIAGE_RETURN || byte == LINE_FEED;
    const isBanner = isText && (this.bannerBytes > 0 || this.isInBanner || byte == BANNER_MARK);
    this.bannerBytes = isBanner ? this.bannerBytes + 1 : 0;
    if (byte != LINE_FEED) return;
    if (this.isInBanner || this.bannerBytes >= SHORTEST_BANNER_BYTES) this.endBannerLine();
    this.bannerBytes = 0;
  }

  /** The device prints its banner when it starts, and then counts yaw from 0. */
  private endBannerLine(): void {
    this.strayBytes -= this.bannerBytes;
    if (this.isInBanner) return;
    this.isInBanner = true;
    // No later frame can show how many were corrupt just before the reset.
    const track = this.track;
    const lost = track.lost;
    const corrupt = (this.strayBytes + FRAME_BYTES / 2) / FRAME_BYTES;
    this.reportStrays();
    track.lost = lost;
    track.presumed = track.jump = 0;
    track.guessLoss(corrupt);
    if (track.received > 0) track.hasGuessed = true;
    track.next = <u8>Next.Any;
    track.breakPace(this.journal.timeUs);
    this.journal.tell(HubEventKind.Reset);
  }

  private reportStrays(): void {
    if (this.strayBytes > 0) this.journal.discard(Discard.Noise, this.strayBytes);
    this.strayBytes = this.bannerBytes = 0;
  }

  private deliver(): void {
    const frame = this.frame;
    this.heldBytes = 0;
    this.isInBanner = false;
    this.reportStrays();
    const sample = changetype<Sample>(this.samples.claimAddress());
    const timeUs = this.frameTimeUs;
    sample.reportId = <u8>Sensor.Rvc;
    sample.sequence = load<u8>(frame, 2);
    sample.accuracy = NO_ACCURACY;
    const tracks = this.journal.tracks;
    sample.flags = <u8>(
      numberSample(tracks, this.track, sample, sample.sequence, timeUs, timeUs, this.frameFlags)
    );
    for (let axis = 0; axis < 3; axis++) {
      store<f32>(sample.slotAddress(axis), <f32>load<i16>(frame + 2 * axis, 9) * MILLI_G);
      store<f32>(sample.slotAddress(3 + axis), <f32>load<i16>(frame + 2 * axis, 3) / 100);
    }
    store<f32>(sample.slotAddress(RVC_INTENT_SLOT), <f32>load<u8>(frame, 15));
    store<f32>(sample.slotAddress(RVC_INTENT_SLOT + 1), <f32>load<u8>(frame, 16));
  }
}
