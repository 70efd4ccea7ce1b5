/** A module that ships inside the JavaScript, in both builds, as base 64. */
export interface EmbeddedModule {
  simd: string;
  scalar: string;
}

/** Which build of a shipped WebAssembly module to use. */
export interface BuildChoice {
  /** Uses the build without SIMD. It gives the same results, and is chosen where SIMD is absent. */
  scalar?: boolean;
}

const compiled = new Map<string, WebAssembly.Module>();

/** A function that returns a vector, which only an engine with SIMD accepts. */
const SIMD_PROBE = Uint8Array.of(
  ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b, 3, 2, 1, 0],
  ...[10, 8, 1, 6, 0, 0x41, 0, 0xfd, 0x0f, 0x0b],
);

function choose(module: EmbeddedModule, { scalar }: BuildChoice): string {
  return scalar || !WebAssembly.validate(SIMD_PROBE) ? module.scalar : module.simd;
}

export function embeddedBytes(
  module: EmbeddedModule,
  choice: BuildChoice = {},
): Uint8Array<ArrayBuffer> {
  const text = atob(choose(module, choice));
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** @internal Node's own types have no `WebAssembly`. */
export function compileEmbedded(
  module: EmbeddedModule,
  choice: BuildChoice = {},
): WebAssembly.Module {
  const key = choose(module, choice);
  const found = compiled.get(key) ?? new WebAssembly.Module(embeddedBytes(module, choice));
  compiled.set(key, found);
  return found;
}
