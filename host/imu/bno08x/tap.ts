import type { Answer, I2cBus, SpiDevice, UartPort } from "../../board/board.js";
import { CaptureWriter } from "../../formats/capture/writer.js";
import type { Clock } from "../../time/clock.js";
import type { Bno08xWiring } from "../wiring.js";

/** Looks at an answer without making a prompt one wait for a promise. */
function peek(answer: Answer<Uint8Array>, look: (bytes: Uint8Array) => void): Answer<Uint8Array> {
  const pass = (bytes: Uint8Array) => (look(bytes), bytes);
  return "then" in answer ? answer.then(pass) : pass(answer);
}

const isBlank = (bytes: ArrayLike<number>) =>
  Array.prototype.every.call(bytes, (byte) => byte === 0);

class Tap {
  private edgesUs: number[] = [];

  constructor(
    private readonly clock: Clock,
    private readonly writer: CaptureWriter,
  ) {}

  noteEdge(timeUs = this.clock.nowUs()): void {
    // Only the newest, and whether it is alone, is ever needed.
    this.edgesUs = [...this.edgesUs.slice(-1), timeUs];
  }

  i2c(bus: I2cBus): I2cBus {
    return {
      transfer: (address, write, readLength) => {
        const timeUs = this.takeTime();
        if (readLength === 0) this.writer.hostBytes(write, this.clock.nowUs());
        const answer = bus.transfer(address, write, readLength);
        if (readLength === 0) return answer;
        return peek(answer, (bytes) => isBlank(bytes) || this.writer.deviceBytes(bytes, timeUs));
      },
    };
  }

  spi(device: SpiDevice): SpiDevice {
    let open: { timeUs: number; sent: number[]; received: number[] } | undefined;
    return {
      configure: (settings) => device.configure?.(settings),
      transfer: (write, keepSelected) => {
        const transfer = open ?? { timeUs: this.takeTime(), sent: [], received: [] };
        open = keepSelected ? transfer : undefined;
        return peek(device.transfer(write, keepSelected) ?? write, (bytes) => {
          transfer.sent.push(...write);
          transfer.received.push(...bytes);
          if (keepSelected) return;
          const { timeUs, sent, received } = transfer;
          if (!isBlank(sent)) this.writer.hostBytes(Uint8Array.from(sent), timeUs);
          if (!isBlank(received)) this.writer.deviceBytes(Uint8Array.from(received), timeUs);
        });
      },
    };
  }

  uart(port: UartPort): UartPort {
    // The driver writes a byte at a time, so these are gathered until the device next speaks.
    let sent: number[] = [];
    let sentUs = 0;
    const flush = () => {
      if (sent.length > 0) this.writer.hostBytes(Uint8Array.from(sent), sentUs);
      sent = [];
    };
    return {
      configure: (settings) => port.configure?.(settings),
      write: (bytes) => {
        if (this.clock.nowUs() - sentUs > 1_000_000) flush();
        if (sent.length === 0) sentUs = this.clock.nowUs();
        sent.push(...bytes);
        return port.write(bytes);
      },
      listen: (onData, onError) => {
        const unsubscribe = port.listen((bytes, timeUs) => {
          flush();
          if (this.edgesUs.length > 1) this.edgesUs = [];
          this.writer.deviceBytes(bytes, this.takeTime(timeUs));
          onData(bytes, timeUs);
        }, onError);
        return () => (flush(), unsubscribe());
      },
    };
  }

  private takeTime(fallbackUs = this.clock.nowUs()): number {
    return this.edgesUs.splice(0).at(-1) ?? fallbackUs;
  }
}

/** The same wiring, with all its traffic also passed to `write` as capture text. */
export function tapWiring(
  wiring: Bno08xWiring,
  clock: Clock,
  write: (text: string) => void,
): Bno08xWiring {
  const { i2c, spi, uart, interrupt, rvc } = wiring;
  const tap = new Tap(
    clock,
    new CaptureWriter(write, i2c ? "i2c" : spi ? "spi" : rvc ? "uart-rvc" : "uart-shtp"),
  );
  return {
    ...wiring,
    i2c: i2c && tap.i2c(i2c),
    spi: spi && tap.spi(spi),
    uart: uart && tap.uart(uart),
    interrupt: interrupt?.watch && {
      read: interrupt.read?.bind(interrupt),
      watch: (onEdge) =>
        interrupt.watch?.((high, timeUs) => {
          if (!high) tap.noteEdge(timeUs);
          onEdge(high, timeUs);
        }) ?? (() => undefined),
    },
  };
}
