/**
 * Deb's rules: feasible beats infeasible, the lower value wins between feasible points, and the
 * lower violation between infeasible ones. A tie goes to the first point.
 */
export function isNoWorse(
  value: number,
  violation: number,
  otherValue: number,
  otherViolation: number,
): boolean {
  return violation + otherViolation === 0 ? value <= otherValue : violation <= otherViolation;
}
