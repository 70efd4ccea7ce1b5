export { isBno08xRvc, openBno08x, openBno08xRvc } from "./bno08x";
export * from "./devices";
export { lastStopMessage, lastStopStatus, restartCount } from "./last-stop";
export { openChip, openSensors } from "./sensors";
export { setting, textSetting } from "./settings";
export { openShell } from "./shell";
