/**
 * What the host can ask of the sensor service, and its arguments in order.
 * @shared
 */
export enum ServiceCall {
  Initialise,
  /** Only reads a raw chip's id. */
  Identify,
  /** Handle, whether on. */
  Activate,
  /** Handle, period, latency. */
  Configure,
  /** Handle, range. */
  SetRange,
  /** Handle. */
  Flush,
  /** Whether to hold. */
  HoldChanges,
  SelfTest,
}
