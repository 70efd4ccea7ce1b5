// The sensor service's public names.

export { Bno08xSource } from "./bno08x-source";
export { ChipSource } from "./chip/source";
export { ChipWiring } from "./chip/wiring";
export { ReportingMode, SensorInfo } from "./info";
export { SensorServiceOptions } from "./options";
export { SensorService } from "./service";
export { SensorSource } from "./source";
export { ChipCalibration } from "./chip/calibration";
