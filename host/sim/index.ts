// The `tickwork/sim` entry point: simulated boards and devices, for any JavaScript host.

export { CapturedBno08x } from "./bno08x/capture/captured.js";
export {
  FAULT_KINDS,
  type FaultKind,
  type HostCargo,
  SimulatedBno08x,
  type SimulatedBno08xOptions,
} from "./bno08x/device.js";
export type { SimulatedBus } from "./bno08x/link/create.js";
export type { Bno08xModel } from "./bno08x/program.js";
export type { Bno08xViolation, Bno08xViolationKind } from "./bno08x/violations.js";
export {
  type SimulatedBoard,
  simulatedBoard,
  type SimulatedPeripherals,
  simulatedPeripherals,
} from "./board.js";
export { ModelError } from "../board/model.js";
export type { Model, ModelMaker } from "./model.js";
export { type MotionEvent, type ScriptedEvent, ScriptedMotion } from "./motion/events.js";
export { type Motion, MotionState } from "./motion/motion.js";
export { sixFacesMotion } from "./motion/six-faces.js";
export { stillMotion } from "./motion/still.js";
export { tumblingMotion } from "./motion/tumbling.js";
export { SimulatedDisplay } from "./parts/display.js";
export { SimulatedI2cBus } from "./parts/i2c-bus.js";
export { type Edge, SimulatedPin } from "./parts/pin.js";
export type { PlantInput } from "./plant/inputs.js";
export { SimulatedPlant, type SimulatedPlantOptions } from "./plant/plant.js";
export {
  type CanBusFault,
  SimulatedCanBus,
  type SimulatedCanBusOptions,
} from "./serial/can/bus.js";
export type { CanFrameOptions } from "./serial/can/frame.js";
export type { CanNodeFault, SimulatedCanNode, SimulatedCanNodeOptions } from "./serial/can/node.js";
export {
  SimulatedSlcanAdapter,
  type SimulatedSlcanAdapterOptions,
} from "./serial/can/slcan-adapter.js";
export type { TimedFault } from "./serial/faults.js";
export { type SimulatedSerialLineOptions, SimulatedSerialLine } from "./serial/uart/line.js";
export { SimulatedUart, type SimulatedUartOptions, type UartFault } from "./serial/uart/uart.js";
export {
  type ButtonFault,
  type ButtonPress,
  SimulatedButton,
  type SimulatedButtonOptions,
} from "./digital/button.js";
export {
  I2cOnWires,
  type I2cOnWiresOptions,
  type I2cWireFault,
  type I2cWires,
} from "./digital/i2c-on-wires.js";
export {
  type RegisterBurstFormat,
  type RegisterFault,
  SimulatedRegisters,
  type SimulatedRegistersOptions,
} from "./digital/registers/device.js";
export type { RegisterAccess } from "./digital/registers/map.js";
export type { RegisterSpiFormat } from "./digital/registers/spi-face.js";
export { SimulatedSpiBus } from "./digital/spi-bus.js";
export {
  type DuplexSpiDevice,
  SpiOnWires,
  type SpiOnWiresOptions,
  type SpiWires,
} from "./digital/spi-on-wires.js";
export type { BusViolation } from "./digital/violations.js";
export {
  SimulatedWire,
  type SimulatedWireOptions,
  type WireFault,
  type WirePin,
} from "./digital/wire.js";
export { SimulatedAdc, type SimulatedAdcOptions } from "./analog/adc.js";
export { SimulatedCounter, type SimulatedCounterOptions } from "./analog/counter.js";
export { SimulatedDac, type SimulatedDacOptions } from "./analog/dac.js";
export type { AnalogFault } from "./analog/faults.js";
export { SimulatedPwm, type SimulatedPwmOptions } from "./analog/pwm.js";
export type { AnalogSource, NamedDacs } from "./analog/sources.js";
export { SIMULATED_CHIPS, type SimulatedChip } from "./imu/catalogue.js";
export { SimulatedImu, type SimulatedImuWiring } from "./imu/device.js";
export type { ImuBias, SensorKind as ImuSensorKind } from "./imu/element.js";
export type { SimulatedImuOptions } from "./imu/options.js";
export type { ImuViolation, ImuViolationKind } from "./imu/violations.js";
export { type GpsFault, SimulatedGps, type SimulatedGpsOptions } from "./gps/receiver.js";
export { Walk, type WalkOptions, type WalkState } from "./gps/walk.js";
export { SimulatedStorage, type SimulatedStorageOptions } from "./storage/storage.js";
export {
  type SimulatedTracker,
  simulatedTracker,
  type SimulatedTrackerOptions,
  type TrackerButton,
} from "./tracker/board.js";

export type { ExploredStep } from "./explore/disturber.js";
export {
  type Exploration,
  explore,
  type ExploredBoard,
  type ExploredFailure,
  type ExploreOptions,
} from "./explore/explore.js";
