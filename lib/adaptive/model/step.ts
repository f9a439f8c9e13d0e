// Finds a step on a joint model, falling back on one that only lessens a violation.
import type { Row } from "../../numerics/quadratic_program.ts";
import { dot, maxNorm } from "../../numerics/vector.ts";
import {
  constraintRows,
  correctedRows,
  missOf,
  regionRows,
  restoringStep,
} from "../../search/linearisation.ts";
import { outputs } from "../../search/stencil.ts";
import type { JointModel } from "./joint_model.ts";
import { type ModelStep, solveProgram, type StepRequest } from "./program.ts";
import { type Position, regret } from "./rivals.ts";

/** Rows that pull this many times harder than the objective are eased by a share of the step. */
const STRAIN = 300;
const EASING = 1e-4;

export function modelStep(request: StepRequest): ModelStep | undefined {
  const { model, radius } = request;
  const { leaderRows = leaderRowsOf(model) } = request;
  const { followerRows = constraintRows(model.follower) } = request;
  const rows = { ...request, leaderRows, followerRows };
  const step = solveProgram(rows, false, 1);
  if (step) return isStrained(step, rows) && solveProgram(eased(rows, step), false, 1) || step;
  if (!model.follower.centre.feasible) {
    const direction = restoringStep(followerRows, regionRows(model.follower, radius));
    return direction &&
      { direction, goal: "follower", gain: 0, miss: missOf(followerRows, direction) };
  }
  const restoring = leaderRows.length > 0 &&
    (!model.leader.centre.feasible || model.regrets.size > 0);
  return (restoring ? solveProgram(rows, true, 1) : undefined) ??
    solveProgram(rows, restoring, 1e3);
}

/** The step again, with the constraints shifted by what `trial` showed the model to have missed. */
export function correctedStep(
  request: StepRequest,
  step: ModelStep,
  { pair, rivals }: Position,
): ModelStep | undefined {
  if (step.goal !== "value") return undefined;
  const { model } = request;
  const { leader, response, response: { sample: reply } } = pair.outcome!;
  const regrets = [...model.regrets.keys()].map((name) => {
    const rival = rivals.find((rival) => rival.name === name);
    return rival ? regret(response, rival) : -1;
  });
  const seen = [...outputs(leader).slice(1), ...regrets];
  const corrected = modelStep(
    reply.feasible
      ? {
        ...request,
        leaderRows: leaderRowsOf(model)
          .map((row, i) => ({ ...row, limit: dot(row.normal, step.direction) - seen[i] })),
      }
      : {
        ...request,
        followerRows: correctedRows(model.follower, { ...reply, u: [...pair.u, ...reply.u] }),
      },
  );
  return corrected?.goal === "value" ? corrected : undefined;
}

/** Vast prices show rows that leave next to no room, so that their errors decide the step. */
function isStrained({ prices }: ModelStep, { model, leaderRows }: Required<StepRequest>): boolean {
  const pull = Math.max(
    0,
    ...leaderRows.map((row, i) => Math.abs(prices!.leader[i]) * maxNorm(row.normal)),
  );
  return pull > STRAIN * maxNorm(model.leader.jacobian[0]);
}

function eased(request: Required<StepRequest>, { direction }: ModelStep): Required<StepRequest> {
  const room = EASING * maxNorm(direction);
  const ease = (row: Row) =>
    row.equality ? row : { ...row, limit: row.limit + room * maxNorm(row.normal) };
  return { ...request, leaderRows: request.leaderRows.map(ease) };
}

function leaderRowsOf({ leader, regrets }: JointModel): Row[] {
  return [...constraintRows(leader), ...regrets.values()];
}
