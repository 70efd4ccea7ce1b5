// Lines that name each of their values: JSON, and `ax:0.1, ay:0.2` as Arduino's plotter takes it.

export type Fields = Map<string, string>;

/** In `imu: ax=0.1` the first word is a logger's tag, and has no value. */
const LABELLED =
  /\b([a-z][\w.]{0,40}(?: ?[([][^\s,;:=]{1,12}[)\]])?) ?[:=]\s{0,8}(?![a-z][\w.]{0,40} ?[:=])([^\s,;|]+)/gi;
const LEAST_LABELS = 3;
const DEEPEST_NESTING = 3;

function flatten(value: unknown, name: string, into: Fields, depth: number): Fields {
  if (value === null) return into.set(name, "");
  if (typeof value !== "object") return into.set(name, `${value as string}`);
  if (depth > DEEPEST_NESTING) return into;
  for (const [key, member] of Object.entries(value)) {
    const path = Array.isArray(value) ? `${name}[${key}]` : name ? `${name}.${key}` : key;
    flatten(member, path, into, depth + 1);
  }
  return into;
}

/** Undefined if the line is of neither kind. */
export function fieldsOf(text: string): Fields | undefined {
  if (/^\s*\{/.test(text)) {
    try {
      return flatten(JSON.parse(text), "", new Map(), 0);
    } catch {
      return undefined;
    }
  }
  const pairs = [...text.matchAll(LABELLED)].map(([, name, value]) => [name, value]);
  return pairs.length >= LEAST_LABELS ? new Map(pairs as [string, string][]) : undefined;
}
