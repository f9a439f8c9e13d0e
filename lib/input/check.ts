// Checks of user input. Each error names the field, the rule and the value.

const MAX_SHOWN_LENGTH = 80;
const MAX_SHOWN_ITEMS = 8;

/** A short, one-line form of any value, for error messages. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "string") {
    const cut = value.length > MAX_SHOWN_LENGTH ? "..." : "";
    return JSON.stringify(value.slice(0, MAX_SHOWN_LENGTH)) + cut;
  }
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Promise) return "a promise";
  if (depth > 1) return "...";
  const isList = Array.isArray(value);
  const shown = Object.entries(value).slice(0, MAX_SHOWN_ITEMS + 1).map(([key, item], i) =>
    i === MAX_SHOWN_ITEMS ? "..." : (isList ? "" : `${key}: `) + show(item, depth + 1)
  );
  return isList ? `[${shown.join(", ")}]` : `{${shown.join(", ")}}`;
}

/** The message for a value that breaks a rule. */
export function broken(field: string, rule: string, value: unknown): string {
  return `${field} must ${rule}; received ${show(value)}`;
}

function checkRange(field: string, value: unknown, low: number, high: number, whole: boolean) {
  const rule = `be a ${whole ? "whole " : ""}number from ${low} to ${high}`;
  if (typeof value !== "number") throw new TypeError(broken(field, rule, value));
  if (!(value >= low && value <= high) || (whole && !Number.isInteger(value))) {
    throw new RangeError(broken(field, rule, value));
  }
  return value;
}

export function checkNumber(field: string, value: unknown, low: number, high: number): number {
  return checkRange(field, value, low, high, false);
}

export function checkWholeNumber(field: string, value: unknown, low: number, high: number): number {
  return checkRange(field, value, low, high, true);
}

export function checkChoice<T extends string>(
  field: string,
  value: unknown,
  choices: readonly T[],
): T {
  if (choices.includes(value as T)) return value as T;
  const list = choices.map((choice) => `"${choice}"`).join(", ");
  throw new RangeError(broken(field, `be one of ${list}`, value));
}

export function checkObject(field: string, value: unknown): void {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new TypeError(broken(field, "be an object", value));
  }
}

export function checkOptionalFunction(field: string, value: unknown): void {
  if (value !== undefined && typeof value !== "function") {
    throw new TypeError(broken(field, "be a function", value));
  }
}

/** Refuses keys outside `known`, because a misspelt one would be silently ignored. */
export function checkKeys(field: string, value: object, known: readonly string[]): void {
  for (const key of Object.keys(value)) {
    if (known.includes(key)) continue;
    // It is nearest to "equalities", which would change the model.
    const guess = nearestName(key === "inequalities" ? "constraints" : key, known);
    const hint = guess ? `did you mean "${guess}"?` : `its fields are ${known.join(", ")}`;
    throw new TypeError(`${field} has no field ${show(key)}; ${hint}`);
  }
}

/** The name that `word` probably misspells, if any. */
export function nearestName(word: string, names: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let least = word.length < 3 ? 1 : word.length < 7 ? 2 : 3;
  for (const name of names) {
    const distance = editDistance(word.toLowerCase(), name.toLowerCase());
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest;
}

// Deno std has this, but `mod.ts` loads nothing except seedrandom.
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}

/** Timers overflow after 24 days. */
export const MAX_TIMEOUT_SECONDS = 2_000_000;
