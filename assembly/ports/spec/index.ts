// What `import { ... } from "tickwork/assembly/ports/spec"` offers to specs.
// See docs/guides/testing.md.

import "./port";

export { MockI2c, MockI2cDevice } from "./mocks/i2c";
export { MockPin, PinChange } from "./mocks/pin";
export { MockRegisters, RegisterWrite } from "./mocks/registers";
export { MockSpi } from "./mocks/spi";
