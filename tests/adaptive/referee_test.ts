import { Referee } from "../../lib/adaptive/referee.ts";
import { Shortlist } from "../../lib/adaptive/shortlist.ts";
import { assert, assertEquals, assertStrictEquals } from "../deps.ts";
import { assertClose } from "../numerics/support.ts";
import { problemOf, responseOf, rigOf, wells } from "./support.ts";

/** The leader would love the left well past x = 0.5, where it is only a trap of the follower. */
function refereeOf(leader = ([x], [y]) => 2 * y - x, follower = wells) {
  const rig = rigOf(problemOf(leader, follower));
  const { context, budget } = rig;
  const answers = [];
  const report = (answer) => answers.push(answer);
  const referee = new Referee({ shape: context.shape, budget, report }, context);
  const offer = (x, y) => rig.run(referee.view.chooseAmong([rig.pairAt([x], [y])]));
  const assertAnswer = (pair, response, tolerance = 1e-6) => {
    assertClose([answers.at(-1).x, answers.at(-1).y], pair, tolerance);
    assertEquals(answers.at(-1).response, response);
  };
  return { ...rig, referee, answers, offer, assertAnswer };
}

Deno.test("Referee calls a pair solved until an audit upholds it", () => {
  const { referee, run, offer, assertAnswer } = refereeOf();
  const pair = offer(0.3, 0.2);
  assertAnswer([0.3, 0.2], "solved");
  assertStrictEquals(run(referee.audit(pair)), pair);
  assertAnswer([0.3, 0.2], "verified");
  assert(referee.auditCost > 0);
});

Deno.test("Referee replaces a trapped response, though the leader loses by it", () => {
  const { referee, run, offer, assertAnswer } = refereeOf();
  const { standard } = referee;
  run(referee.audit(offer(0.9, 0.2)));
  assertAnswer([0.9, 0.8], "verified");
  assert(referee.standard !== standard);
});

Deno.test("Referee reports no unaudited pair once an audit has overturned one", () => {
  const { referee, run, offer, assertAnswer } = refereeOf();
  run(referee.audit(offer(0.1, 0.2)));
  offer(0.3, 0.2);
  assertAnswer([0.3, 0.2], "solved");
  run(referee.audit(offer(0.9, 0.2)));
  offer(1, 0.2);
  assertAnswer([0.1, 0.2], "verified");
});

Deno.test("Referee takes the leader's best of the ties that an audit finds", () => {
  const { referee, run, offer } = refereeOf();
  assertClose(responseOf(run(referee.audit(offer(0.5, 0.8)))), [0.2], 1e-6);
});

Deno.test("Referee.review audits the answer again only when the standard has risen", () => {
  let isOpen = false;
  // The first audits cannot see the right well.
  const follower = (x, y) => wells(isOpen ? x : [0], y);
  const { referee, run, offer, assertAnswer } = refereeOf(undefined, follower);
  run(referee.audit(offer(0.3, 0.2)));
  run(referee.audit(offer(0.9, 0.2)));
  isOpen = true;
  run(referee.review());
  assertAnswer([0.9, 0.2], "verified");
  referee.view.traits.care++;
  run(referee.review());
  assertAnswer([0.3, 0.2], "verified");
});

Deno.test("Referee.wrapUp audits the last pair, and never vouches for half an audit", () => {
  const wrappedUp = (x, limit = Infinity) => {
    const rig = refereeOf();
    rig.offer(x, 0.2);
    rig.budget.limit.follower = limit;
    rig.run(rig.referee.wrapUp());
    return rig;
  };
  const cutShort = (x) => wrappedUp(x, wrappedUp(x).budget.used.follower >> 1);
  wrappedUp(0.3).assertAnswer([0.3, 0.2], "verified");
  cutShort(0.3).assertAnswer([0.3, 0.2], "solved");
  const refuted = cutShort(0.9);
  refuted.assertAnswer([0.9, 0.8], "predicted", 0.2);
  assertEquals(refuted.answers.at(-1).feasible, false);
});

Deno.test("Shortlist finishes the best true end, and not one that only looks better", () => {
  const { referee, run, offer, assertAnswer } = refereeOf(([x], [y]) =>
    y + Math.cos(9 * x) - x / 9
  );
  const shortlist = new Shortlist(referee);
  const ends = [offer(1, 0.2), offer(0.3, 0.2)].map((sample) => ({ sample }));
  // An upset ends the first round.
  for (let round = 0; round < 2; round++) run(shortlist.settle(ends));
  assertAnswer([(Math.PI + Math.asin(1 / 81)) / 9, 0.2], "verified", 1e-4);
});
