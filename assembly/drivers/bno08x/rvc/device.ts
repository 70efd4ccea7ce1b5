import { Status } from "../../../base/status";
import { Pin } from "../../../hal/pin";
import { Uart } from "../../../hal/uart";
import { EventGroup } from "../../../kernel/objects/event-group";
import { now } from "../../../kernel/processor";
import { spawnWith } from "../../../kernel/task";
import { HubEvent, HubEventKind, HubListener } from "../../../sensing/events";
import { Sensor } from "../../../sensing/sensor";
import { Bno08xOptions, DRIVER_STACK_BYTES } from "../options";
import { SensorOutlet } from "../../../sensing/outlet";
import { pulseReset } from "../reset-line";
import { SampleFlag } from "../../../sensing/sample";
import { RvcDecoder } from "./decoder";

const BAUD_RATE = 115_200;
const PERIOD_US: u32 = 10_000;
const FIRST_TIMEOUT_US: i64 = 500_000;
const LONGEST_TIMEOUT_US: i64 = 4_000_000;
/** Long enough for a reset pulse on a slow line. */
const END_TIMEOUT_US: i64 = 2_500_000;
const SETTLED: u32 = 1;
const ENDED: u32 = 2;

class Listener extends HubListener {
  constructor(private device: Bno08xRvc) {
    super();
  }

  onEvent(event: HubEvent): void {
    if (this.device.tracks.of(Sensor.Rvc).received > 0) this.device.keep(event);
  }
}

/**
 * A BNO08x in UART-RVC mode: it sends `Sensor.Rvc` at 100 Hz and takes no commands. Its yaw counts
 * from where it faced when it last reset, not from north. Make it at start-up.
 */
@final
export class Bno08xRvc extends SensorOutlet {
  private decoder: RvcDecoder = changetype<RvcDecoder>(0);
  private chunk: StaticArray<u8> = new StaticArray<u8>(128);
  private phase: EventGroup = new EventGroup();
  private status: Status = Status.DeviceSilent;

  constructor(
    private port: Uart,
    private resetPin: Pin | null = null,
    options: Bno08xOptions = new Bno08xOptions(),
  ) {
    super(options.sampleCapacity);
    this.decoder = new RvcDecoder(this.journal, this.samples.ring);
    this.tracks.grant(Sensor.Rvc, PERIOD_US, 0, true, 0);
    this.journal.listener = new Listener(this);
    spawnWith<Bno08xRvc>(
      "imu link",
      options.priority,
      this,
      (self: Bno08xRvc): void => self.run(),
      DRIVER_STACK_BYTES,
    ).inBackground();
  }

  waitUntilReady(): Status {
    this.phase.waitAny(SETTLED);
    return this.status;
  }

  close(): void {
    this.settle(Status.Closed);
    this.port.arrivals.give();
    this.closeFeeds();
    this.phase.waitAny(ENDED, END_TIMEOUT_US);
  }

  private settle(status: Status): void {
    if (this.status != Status.Closed) this.status = status;
    this.phase.set(SETTLED);
  }

  private run(): void {
    const pin = this.resetPin;
    let status = this.port.configure(BAUD_RATE);
    if (status == Status.Ok && pin) status = pin.write(true);
    if (status != Status.Ok) this.settle(status);
    let timeoutUs = FIRST_TIMEOUT_US;
    let isStalled = false;
    while (this.status != Status.Closed) {
      if (this.awaitFrame(now() + timeoutUs)) {
        if (isStalled) this.report(HubEventKind.Recovered);
        if (this.status != Status.Ok) this.settle(Status.Ok);
        isStalled = false;
        timeoutUs = FIRST_TIMEOUT_US;
      } else if (this.status != Status.Closed) {
        if (!isStalled) this.report(HubEventKind.Stalled, Sensor.Rvc);
        // The first silence may be a device that needs the reset below.
        if (isStalled && this.status == Status.DeviceSilent) this.settle(Status.DeviceSilent);
        isStalled = true;
        timeoutUs = min(2 * timeoutUs, LONGEST_TIMEOUT_US);
        this.port.configure(BAUD_RATE);
        if (pin) pulseReset(pin);
      }
    }
    this.phase.set(ENDED);
  }

  private awaitFrame(deadlineUs: i64): bool {
    const track = this.tracks.of(Sensor.Rvc);
    const before = track.received;
    while (track.received == before && this.status != Status.Closed) {
      const count = this.port.readInto(changetype<usize>(this.chunk), this.chunk.length);
      if (count == 0) {
        if (this.port.arrivals.take(deadlineUs - now()) != Status.Ok) break;
        continue;
      }
      this.beginDecoding();
      this.decoder.accept(
        changetype<usize>(this.chunk),
        count,
        this.port.arrivalUs,
        SampleFlag.ReadTime,
      );
      this.endDecoding();
      this.announce();
      this.makeRoom();
      if (now() >= deadlineUs) break;
    }
    return track.received != before;
  }
}
