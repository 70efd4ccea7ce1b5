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
  type CanFrameOptions,
  type CanNodeFault,
  SimulatedCanBus,
  type SimulatedCanBusOptions,
  type SimulatedCanNode,
  type SimulatedCanNodeOptions,
  SimulatedSerialLine,
  type SimulatedSerialLineOptions,
  SimulatedSlcanAdapter,
  type SimulatedSlcanAdapterOptions,
  SimulatedUart,
  type SimulatedUartOptions,
  type TimedFault,
  type UartFault,
} from "./serial/index.js";
export {
  type BusViolation,
  type ButtonFault,
  type ButtonPress,
  type DuplexSpiDevice,
  I2cOnWires,
  type I2cOnWiresOptions,
  type I2cWireFault,
  type I2cWires,
  type RegisterAccess,
  type RegisterBurstFormat,
  type RegisterFault,
  type RegisterSpiFormat,
  SimulatedButton,
  type SimulatedButtonOptions,
  SimulatedRegisters,
  type SimulatedRegistersOptions,
  SimulatedSpiBus,
  SimulatedWire,
  type SimulatedWireOptions,
  SpiOnWires,
  type SpiOnWiresOptions,
  type SpiWires,
  type WireFault,
  type WirePin,
} from "./digital/index.js";
export {
  type AnalogFault,
  type AnalogSource,
  type NamedDacs,
  SimulatedAdc,
  type SimulatedAdcOptions,
  SimulatedCounter,
  type SimulatedCounterOptions,
  SimulatedDac,
  type SimulatedDacOptions,
  SimulatedPwm,
  type SimulatedPwmOptions,
} from "./analog/index.js";
export {
  type ImuBias,
  type ImuSensorKind,
  type ImuViolation,
  type ImuViolationKind,
  SIMULATED_CHIPS,
  type SimulatedChip,
  SimulatedImu,
  type SimulatedImuOptions,
  type SimulatedImuWiring,
} from "./imu/index.js";
export {
  type GpsFault,
  SimulatedGps,
  type SimulatedGpsOptions,
  Walk,
  type WalkOptions,
  type WalkState,
} from "./gps/index.js";
export { SimulatedStorage, type SimulatedStorageOptions } from "./storage/index.js";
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
