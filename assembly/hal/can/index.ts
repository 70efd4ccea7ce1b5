export { Can, CanMode } from "./can";
export { CanFilters } from "./filters";
export { CanFrame } from "./frame";
export { LatestCanFrames } from "./latest";
export { Slcan, SlcanDialect, SlcanOptions } from "./slcan";
