// A stated follower's rows and bounds at one response, for `explain`.
import type { OwnLimits } from "../../adaptive/kinds/stated.ts";
import type { Point } from "../../problem.ts";
import { activity } from "../program.ts";
import type { Statement } from "./statement.ts";

/** HiGHS meets a bound to this tolerance. */
const AT_BOUND = 1e-7;

export function limitsOf(statement: Statement, x: Point, y: Point): ReturnType<OwnLimits> {
  const { columns, rows } = statement.at(x);
  const ofRows = [...statement.rowIndex].map(([name, i]) => {
    const [{ lower, upper }, sum] = [rows[i], activity(rows[i], y)];
    return {
      name: `row ${name}`,
      kind: lower === upper ? "equality" as const : "constraint" as const,
      value: Math.max(lower - sum, sum - upper),
    };
  });
  const ofColumns = [...statement.columnIndex].flatMap(([name, j]) => {
    const side = (["lower", "upper"] as const).find((end) =>
      Math.abs(y[j] - columns[j][end]) <= AT_BOUND
    );
    return side
      ? [{ name: `${name} at its ${side} bound`, kind: "bound" as const, value: y[j] }]
      : [];
  });
  return [...ofRows.filter(({ value }) => Number.isFinite(value)), ...ofColumns];
}
