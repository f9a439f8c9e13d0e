import { clamp } from "../numerics/box.ts";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** A power of ten, such as 10⁻³. */
export function powerLabel(value: number): string {
  const exponent = Math.round(Math.log10(value));
  if (exponent === 0) return "1";
  return "10" + String(exponent).replace("-", "⁻").replace(/\d/g, (d) => SUPERSCRIPTS[Number(d)]);
}

/** A logarithmic scale over whole decades, with at most `ticks` labels. Values outside stick to its ends. */
export function logScale(values: readonly number[], floor: number, ticks = 4) {
  const exponents = values.filter(Number.isFinite).map((v) => Math.log10(Math.max(v, floor)));
  const low = Math.floor(exponents.reduce((a, b) => Math.min(a, b), exponents[0] ?? 0));
  const high = Math.ceil(exponents.reduce((a, b) => Math.max(a, b), low + 1));
  const step = Math.ceil((high - low + 1) / ticks);
  const decades = Array.from({ length: high - low + 1 }, (_, i) => low + i);
  const domain = [10 ** low, 10 ** high];
  return {
    type: "log",
    domain,
    transform: (value: number) => clamp(value, domain[0], domain[1]),
    ticks: decades.filter((exponent) => exponent % step === 0).map((exponent) => 10 ** exponent),
    tickFormat: powerLabel,
  };
}
