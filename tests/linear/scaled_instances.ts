// Seeded problems with big Ms, penalties and large quantities, and their exact values by enumeration.
import { Random } from "../../lib/numerics/random.ts";

const upTo = (count) => [...Array(count).keys()];
const bits = (code, count) => upTo(count).map((i) => code >> i & 1);
const total = (values) => values.reduce((a, b) => a + b, 0n);
const column = (cost, upper = Infinity, integer = false) => ({ cost, lower: 0, upper, integer });
const row = (terms, lower, upper) => ({
  indices: terms.map(([j]) => j),
  values: terms.map(([, value]) => value),
  lower,
  upper,
});

/**
 * The leader pays to close some of three sites. The follower opens sites and serves two customers, or
 * pays a penalty for each unit short. Without `opens`, sites have a capacity and no fixed cost.
 * `responses(x)` gives the follower's best value in cents, and the leader's values at the ties.
 */
export function scaledInstance(seed) {
  const random = new Random(`scaled ${seed}`);
  const between = (low, high) => low + random.below(high - low + 1);
  const [opens, hasPenalty, isExact, hasGain] = [
    seed % 3 > 0,
    seed % 3 !== 1,
    random.below(2),
    random.below(4) === 0,
  ];
  const unit = 10 ** [0, 0, 0, 3, 6, 8][random.below(6)];
  const [bigM, penalty] = [Math.max(100 * unit, 10 ** between(6, 13)), 10 ** between(6, 13)];
  const demands = upTo(opens ? 2 : 1).map(() => between(1, 10) * unit);
  const prices = random.permutation(20).slice(0, 3 * demands.length).map((price) =>
    (price + (hasGain ? 0 : 1)) * (opens ? 100 : 1)
  );
  const [fixed, capacities] = [
    upTo(3).map(() => between(10, 90) * unit),
    upTo(3).map(() => between(2, 8) * unit),
  ];
  const [closing, wishes] = [
    upTo(3).map(() => between(1, 30)),
    upTo(3).map(() => between(-40, 40)),
  ];
  const [open, flow, short] = [
    (i) => 3 + i,
    (i, k) => 3 + (opens ? 3 : 0) + 3 * k + i,
    (k) => 3 + (opens ? 3 : 0) + 3 * demands.length + k,
  ];
  const ys = [
    ...opens ? fixed.map((cost) => column(cost, 1, true)) : [],
    ...prices.map((cents) => column(cents / 100)),
    ...hasPenalty ? demands.map(() => column(penalty)) : [],
  ];
  const rows = [
    ...demands.map((demand, k) =>
      row(
        [...upTo(3).map((i) => [flow(i, k), 1]), ...hasPenalty ? [[short(k), 1]] : []],
        demand,
        isExact || !opens ? demand : Infinity,
      )
    ),
    ...upTo(3).flatMap((i) =>
      opens
        ? [
          row([...demands.map((_, k) => [flow(i, k), 1]), [open(i), -bigM]], -Infinity, 0),
          row([[i, 1], [open(i), 1]], -Infinity, 1),
        ]
        : [row([[flow(i, 0), 1], [i, capacities[i]]], -Infinity, capacities[i])]
    ),
  ];
  const leaderCosts = [...closing, ...ys.map((_, j) => j < 3 ? wishes[j] / (opens ? 1 : unit) : 0)];

  function choices(x) {
    const shortage = (amount) =>
      hasPenalty || amount === 0 ? 100n * BigInt(penalty) * BigInt(amount) : undefined;
    if (!opens) {
      let left = demands[0];
      const y = [0, 0, 0];
      for (const i of upTo(3).sort((a, b) => prices[a] - prices[b])) {
        left -= y[i] = Math.min(left, capacities[i] * (1 - x[i]));
      }
      return [{
        y,
        cents: total(y.map((amount, i) => BigInt(amount * prices[i]))) + shortage(left),
      }];
    }
    return upTo(8).map((code) => bits(code, 3)).filter((y) => y.every((on, i) => on + x[i] <= 1))
      .flatMap((y) => {
        const served = demands.map((demand, k) =>
          y.includes(1)
            ? BigInt(
              demand * Math.min(...upTo(3).filter((i) => y[i]).map((i) => prices[3 * k + i])),
            )
            : shortage(demand)
        );
        return served.includes(undefined)
          ? []
          : [{ y, cents: total([...served, ...y.map((on, i) => BigInt(100 * on * fixed[i]))]) }];
      });
  }

  function responses(x) {
    const all = choices(x);
    const cents = all.map(({ cents }) => cents).reduce((a, b) => b < a ? b : a, all[0]?.cents);
    const best = all.filter((choice) => choice.cents === cents);
    return {
      best: best.map(({ y }) => y),
      values: best.map(({ y }) =>
        [...x, ...y].reduce((sum, value, j) => sum + leaderCosts[j] * value, 0)
      ),
    };
  }

  const xs = upTo(8).map((code) => bits(code, 3));
  const columns = [...closing.map(() => column(0, 1, true)), ...ys];
  return {
    xs,
    responses,
    optimum: Math.min(...xs.flatMap((x) => responses(x).values)),
    program: {
      columns: columns.map((column, j) => ({ ...column, cost: leaderCosts[j] })),
      names: { x: upTo(3).map((j) => `x${j}`), y: ys.map((_, j) => `y${j}`) },
      leader: { sign: 1, offset: 0, rows: [] },
      follower: { sign: 1, costs: columns.map(({ cost }) => cost), rows },
    },
    statement: {
      columns: ys.map((column, j) => ({ ...column, name: `y${j}` })),
      rows: rows.map(({ indices, values, lower, upper }, i) => {
        const drift = (x) => indices.reduce((sum, j, k) => j < 3 ? sum + values[k] * x[j] : sum, 0);
        const terms = Object.fromEntries(
          indices.flatMap((j, k) => j < 3 ? [] : [[`y${j - 3}`, values[k]]]),
        );
        return { name: `r${i}`, terms, lower, upper: (x) => upper - drift(x) };
      }),
    },
  };
}
