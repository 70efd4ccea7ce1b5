import {
  axesOf,
  ByteOrder,
  ChipSpec,
  ms,
  Reading,
  SpiSpec,
  STANDARD_GRAVITY,
  VECTOR_BYTES,
  WiredChip,
} from "tickwork/assembly";

enum Register {
  Id = 0x00,
  Command = 0x01,
  Control = 0x02,
  Status = 0x03,
  Outputs = 0x04,
}

const RESET = 0xb6;
const RESET_US = ms(2);
const MEASURE = 0x80;
/** Keeps the control register apart from 0, which is what it holds after a reset. */
const PUSH_PULL = 0x40;
const RANGE_SHIFT = 2;
const DATA_READY = 0x01;

function acme100Spec(): ChipSpec {
  const spec = new ChipSpec();
  spec.driver = "acme100";
  spec.name = "Acme100";
  spec.vendor = "Acme";
  spec.addresses = [0x2a];
  spec.spi = new SpiSpec();
  spec.idRegister = Register.Id;
  spec.ids = [0xa1];
  // It draws 0.1 mA, and has ranges of ±2 g and ±8 g.
  spec.accelerometer = axesOf(STANDARD_GRAVITY, 0.1, [2, 8]);
  spec.ratesHz = [25, 100, 400];
  return spec;
}

/** The helpers stop at the first failure and remember it, so no step needs a check. */
export class Acme100 extends WiredChip {
  constructor() {
    super(acme100Spec(), ByteOrder.LittleEndian);
  }

  protected reset(): void {
    this.fail(this.identify());
    this.set(Register.Command, RESET);
    this.pause(RESET_US);
  }

  protected apply(): void {
    const active = this.active;
    const bits = PUSH_PULL | (active.accelerometerRange << RANGE_SHIFT) | active.rate;
    // It is read back after each reading, which shows a chip that has reset itself or has gone.
    this.setWitness(Register.Control, this.isRunning ? MEASURE | bits : bits);
  }

  protected readOutputs(into: Reading): bool {
    if ((this.get(Register.Status) & DATA_READY) == 0) return false;
    if (!this.burst(Register.Outputs, VECTOR_BYTES)) return false;
    this.takeAcceleration(into, 0);
    return true;
  }
}
