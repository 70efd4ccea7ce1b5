// The `tickwork/spec` entry point, for as-pect's two files of settings. See docs/guides/testing.md.

export { instantiate } from "./instantiate.js";
export { SpecTransform as default } from "./transform.js";
