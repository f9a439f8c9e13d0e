import { calibrate, recalibrate } from "../../lib/adaptive/scale/calibration.ts";
import { Gauge } from "../../lib/adaptive/scale/gauge.ts";
import { FAILED } from "../../lib/evaluation/request.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, listOf } from "../numerics/support.ts";
import { problemOf, rigOf, SEEDS, sixDigits } from "./support.ts";

const score = (value, constraints = [], equalities = []) => ({ value, constraints, equalities });

function gaugeOf(pairs, options = {}) {
  const gauge = new Gauge({ slack: 1e-9, equalityTolerance: 1e-6, resolution: 2e-16, ...options });
  gauge.fit(pairs);
  return gauge;
}

const valuePairs = (...pairs) => pairs.map((pair) => pair.map((value) => score(value)));

Deno.test("Gauge takes the median difference within pairs, to the nearest power of 2", () => {
  assertEquals(gaugeOf(valuePairs([0, 1], [500, 507], [-90, -20])).scale, 8);
});

Deno.test("Gauge leaves failures and equal values out of the scale", () => {
  assertEquals(gaugeOf([...valuePairs([3, 3], [5, 5], [0, 0.25]), [score(9), FAILED]]).scale, 0.25);
});

Deno.test("Gauge has a scale for a constant, and for nothing but failures", () => {
  assertEquals(gaugeOf(valuePairs([-30, -30])).scale, 32);
  assertEquals(gaugeOf(valuePairs([0, 0])).scale, 1);
  assertEquals(gaugeOf([[FAILED, FAILED]]).scale, 1);
});

Deno.test("Gauge treats a huge penalty as a failure, and not as the scale", () => {
  const gauge = gaugeOf(valuePairs([1, 1e30], [2, 1e30], [1, 3]));
  assert(gauge.scale < 1e4);
  assertEquals(gauge.rate([], score(1e30)).value, Infinity);
  assertEquals(gauge.rate([], score(1e9)).value, 1e9 / gauge.scale);
});

Deno.test("Gauge.rate divides each number by its own spread", () => {
  const gauge = gaugeOf([
    [score(0, [-16], [1]), score(4, [0], [1.5])],
    [score(0, [0], [1.5]), score(4, [16], [2])],
  ]);
  assertEquals(gauge.rate([0.5], score(6, [8], [-1])), {
    u: [0.5],
    value: 1.5,
    constraints: [0.5],
    equalities: [-2],
    violation: 2,
    feasible: false,
  });
});

Deno.test("Gauge.rate forgives a share of a constraint's spread, but little in all", () => {
  const holds = (spread, miss) =>
    gaugeOf([[score(0, [-spread]), score(1, [spread])]]).rate([], score(0, [miss])).feasible;
  assertEquals([holds(1, 1e-10), holds(1, 1e-8)], [true, false]);
  assertEquals([holds(1e-9, 1e-19), holds(1e-9, 1e-17)], [true, false]);
  assertEquals([holds(1e6, 5e-8), holds(1e6, 1e-5)], [true, false]);
});

Deno.test("Gauge.rate holds an equality tightly unless noise or the user loosens it", () => {
  const pairs = [[score(0, [], [-1]), score(1, [], [1])]];
  const holds = (gauge, miss) => gauge.rate([], score(0, [], [miss])).feasible;
  const [tight, noisy] = [gaugeOf(pairs), gaugeOf(pairs)];
  const loose = gaugeOf(pairs, { equalityTolerance: 1e-2 });
  noisy.fitNoise([0, 1e-3], 1);
  assertEquals([holds(tight, -1e-10), holds(tight, -5e-7)], [true, false]);
  assertEquals([holds(noisy, 5e-7), holds(noisy, 2e-6)], [true, false]);
  assertEquals([holds(loose, 9e-3), holds(loose, 2e-2)], [true, false]);
});

Deno.test("Gauge.tie stays small in the user's units, and covers rounding", () => {
  const vast = gaugeOf(valuePairs([1e5, 3e5]));
  assert(vast.tie(0) > 0 && vast.tie(0) * vast.scale < 1e-6);
  assert(1e9 + gaugeOf([]).tie(1e9) > 1e9);
});

Deno.test("Gauge takes noise to grow with the value, and rounding for none", () => {
  const gauge = gaugeOf([]);
  gauge.fitNoise([3e-16], 2);
  assertEquals([gauge.isNoisy, gauge.noise(0)], [false, 0]);
  gauge.fitNoise([4e-6], 2);
  assertClose(gauge.noise(-10), 2e-5, 1e-15);
  assert(gauge.isNoisy && gauge.noise(0) > 0 && gauge.noise(0) < 1e-6);
  gauge.refitNoise(3e-6, 0);
  assertEquals([gauge.noise(0), gauge.roughness(0)], [3e-6, 3e-6]);
});

function calibrated(level, objective, seed, heldX) {
  const rig = rigOf(problemOf(objective, objective), { seed });
  rig.run(calibrate(rig.context, level, heldX));
  return { ...rig, gauge: rig.context.gauges[level] };
}

const smooth = ([x], [y]) => 2 + Math.sin(3 * y) + x * y;

Deno.test("calibrate counts what x adds for the leader, and not for the follower", () => {
  for (const seed of SEEDS) {
    const scaleOf = (level) => calibrated(level, ([x], [y]) => 1000 * x + y, seed).gauge.scale;
    assert(scaleOf("follower") >= 1 / 16 && scaleOf("follower") <= 1);
    assert(scaleOf("leader") >= 64 && scaleOf("leader") <= 1024);
  }
});

Deno.test("calibrate follows a function's scale and ignores its offset", () => {
  const scaleOf = (change) => calibrated("leader", (x, y) => change(smooth(x, y))).gauge.scale;
  const plain = scaleOf((value) => value);
  assertEquals(scaleOf((value) => value * 2 ** -40), plain * 2 ** -40);
  assertEquals(scaleOf((value) => value + 1e6), plain);
});

Deno.test("calibrate measures the noise of six digits, and none in a smooth function", () => {
  for (const seed of SEEDS) {
    assert(!calibrated("follower", smooth, seed).gauge.isNoisy);
    const { gauge } = calibrated("follower", (x, y) => sixDigits(smooth(x, y)), seed);
    // Rounding to steps of 1e-5 has a standard deviation of 1e-5 / √12.
    const noise = gauge.noise(3 / gauge.scale) * gauge.scale;
    assertClose(Math.log10(noise), Math.log10(1e-5 / Math.sqrt(12)), 0.6);
  }
});

Deno.test("calibrate keeps to an x that is held, and calls only its own level", () => {
  const seen = new Set();
  const { budget } = calibrated("follower", ([x], [y]) => seen.add(x) && y, 1, [0.3]);
  assertEquals([[...seen], budget.used.leader], [[0.3], 0]);
});

Deno.test("recalibrate finds less noise at a minimum of 0 with digits than with decimals", () => {
  const noiseAtMinimum = (round) => {
    const rig = calibrated("follower", (_, [y]) => round(9 * (y - 0.3) ** 2));
    rig.run(recalibrate(rig.context, [0.5], rig.replyAt([0.5], [0.3])));
    return rig.gauge.noise(0) * rig.gauge.scale;
  };
  assert(noiseAtMinimum(sixDigits) < 1e-12);
  assert(noiseAtMinimum((value) => Number(value.toFixed(6))) > 5e-8);
});

function probed(follower, ys) {
  const { context: { prober }, run, budget } = rigOf(problemOf(() => 0, follower));
  const probes = ys.flatMap((y) => run(prober.score("follower", [{ x: [0.5], y: [y] }])));
  return { probes, prober, calls: budget.used.follower };
}

Deno.test("Prober asks once where nothing fails", () => {
  const { probes, prober, calls } = probed((_, [y]) => 2 * y, [0.25, 1]);
  assertEquals(probes.map(({ score }) => score.value), [0.5, 2]);
  assertEquals([calls, prober.followerCalls, prober.followerFails], [2, 2, false]);
});

Deno.test("Prober steps aside from a lone failure, and stays in the box", () => {
  const { probes, prober } = probed((_, [y]) => y === 0.5 || y === 1 ? NaN : y, [0.5, 1]);
  assertClose(probes.map(({ score }) => score.value), [0.5, 1], 1e-14);
  assert(probes.every(({ y: [y], score }) => y === score.value && y < 1));
  assertEquals([prober.followerCalls, prober.followerFails], [2, false]);
});

Deno.test("Prober moves x when y is a whole number", () => {
  const follower = { integers: [0], objective: ([x]) => x === 0.5 ? NaN : 7 };
  const [{ y, score }] = probed(follower, [1]).probes;
  assertEquals([y, score.value], [[1], 7]);
});

Deno.test("Prober soon stops asking again where a whole region fails", () => {
  const { probes, prober, calls } = probed(() => NaN, listOf(400, (i) => i / 400));
  assert(probes.every(({ score }) => score === FAILED) && prober.followerFails);
  assert(calls > 400 && calls < 460, `${calls} calls`);
});
