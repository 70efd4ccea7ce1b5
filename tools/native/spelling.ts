// Values as C source.

/** Octal escapes have a fixed length, so no character after one can be taken for part of it. */
export function cString(text: string): string {
  const spelt = Array.from(new TextEncoder().encode(text), (byte) => {
    const character = String.fromCharCode(byte);
    return /[ !#->@-[\]-~]/.test(character) ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  return `"${spelt.join("")}"`;
}

export function cNumber(value: number): string {
  if (Number.isFinite(value)) return value.toExponential();
  return Number.isNaN(value) ? "NAN" : value > 0 ? "INFINITY" : "-INFINITY";
}
