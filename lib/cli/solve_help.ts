export const SOLVE_HELP =
  `Solves the problem that a module exports by default, and prints the answer.
It may have several followers, or a leader with several objectives, whose front it prints.
Or solves a linear problem in an MPS and an auxiliary file: name either, or both.

Usage: deno task solve MODULE [options]
       deno task solve FILE.aux|FILE.mps [OTHER] [--seed, --budget, --timeout, --effort, --format,
                                                  --report]

  --method NAME         adaptive (default), or nested-de, the paper's method
  --seed SEED           a number or a word (default: the journal's, or a random one)
  --start POINT         adaptive: an x to try first, as 1.5,2 or toll=1.5,lanes=2, or a file: the
                        output of --format json, a list of points, or a journal with all its solves
  --budget LIMITS       the most evaluations: N for each level, or leader=N,follower=N
  --timeout SECONDS     stop after this long, with the best pair so far
  --batch N             adaptive: the values of x solved in one round; set it to the number of
                        workers (default: the journal's, or 1)
  --concurrency N       the most calls of async functions in flight (default: the batch; 1024 on
                        a queue)
  --noisy yes|no        adaptive: whether values vary from call to call (default: find out)
  --queue URL           evaluate on the workers of a Redis queue; see deno task worker --help
  --journal FILE        record every evaluation in FILE, and resume from what it holds
  --journal-check WHEN  repeat a few recorded evaluations, to see that the problem is the same:
                        auto (default: when the code was edited), always or never
  --effort N            adaptive: thoroughness, from 0.25 to 100 (default: 1)
                        linear files: the limit of work, from 0.01 to Infinity (default: 1)
  --response-tolerance N
                        how far a y from respond may miss a bound or a constraint (default: 1e-6)
  --beta N              nested-de: the chance of predicting a response (default: 0.3)
  --variant NAME        nested-de: target-to-rand (default), target-to-best or best
  --no-verify           do not search the follower again when the answer is not yet verified
  --format NAME         text (default), json or, for a front, csv
  --report FILE.html    also write one page that explains the result, and needs no network
  --report-solves N     the new solves that its sweeps may take (default: 20 for each variable, from
                        40 to 200, within what is left of --budget)
  --help, -h            print this

Ctrl-C prints the best pair so far.

A module:
  export default {
    leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
    follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2 },
  };

Examples:
  deno task solve problems/examples/tolls.ts
  deno task solve my_problem.ts --batch 8 --journal run.jsonl --budget follower=5000
  deno task solve my_problem.ts --start run.jsonl --journal run.jsonl
  deno task solve my_problem.ts --method nested-de --seed 1 --format json > answer.json`;
