import type { CompileOptions } from "./compiler.js";

export interface ShippedModule extends Pick<CompileOptions, "library" | "target"> {
  /** Its file in dist/wasm, or in dist/wasi. */
  name: string;
  /** Its main file in assembly/. */
  entry: string;
  /** Also written into the JavaScript, for the parts of the API that must load anywhere. */
  embedded?: boolean;
}

export const SHIPPED_MODULES: ShippedModule[] = [
  { name: "toolbox", entry: "modules/toolbox/index.ts", library: true, embedded: true },
  { name: "decoder", entry: "modules/decoder/index.ts", library: true, embedded: true },
  { name: "fusion", entry: "modules/fusion/index.ts", library: true, embedded: true },
  { name: "nmea", entry: "modules/nmea/index.ts", library: true, embedded: true },
  { name: "hub", entry: "apps/hub/index.ts" },
  { name: "thermometer", entry: "apps/thermometer/index.ts" },
  { name: "tracker", entry: "apps/tracker/index.ts" },
  { name: "bridge", entry: "modules/bridge/index.ts", embedded: true },
  { name: "sensors", entry: "modules/sensors/index.ts", embedded: true },
  { name: "decode", entry: "modules/decoder/command.ts", library: true, target: "wasi" },
  { name: "hub", entry: "apps/hub/gateway.ts", target: "wasi" },
];
