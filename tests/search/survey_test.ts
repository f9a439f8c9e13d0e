import { compare } from "../../lib/search/landscape.ts";
import { sqp } from "../../lib/search/sqp.ts";
import { survey } from "../../lib/search/survey.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, forSeeds, innerPoint } from "../numerics/support.ts";
import { bowl, landscapeOf, rippled, run, spaceOf } from "./support.ts";

const STARTS_ONLY = {
  enumerable: 64,
  samples: 40,
  starts: 5,
  rounds: 4,
  scans: 0,
  endsEarly: true,
  hopPatience: 0,
  patience: 0,
  evolutions: 0,
};
const THOROUGH = { ...STARTS_ONLY, scans: 6, hopPatience: 2, patience: 3, evolutions: 8 };
const FEW = { runs: 8 };

function surveyOf(landscape, plan, random, known = [], adviser) {
  const descend = (start, lookout) => sqp(landscape, start, { tolerance: 1e-6, lookout });
  return run(survey(landscape, descend, known, plan, random, adviser)).map(({ sample }) => sample);
}

Deno.test("survey scores a small lattice whole, best first", async () => {
  await forSeeds((random) => {
    const landscape = landscapeOf(spaceOf(0, [7, 7]), rippled(innerPoint(random, 2)));
    const all = landscape.space.enumerate().map(landscape.at).sort(compare);
    assertEquals(surveyOf(landscape, THOROUGH, random), all);
  }, FEW);
});

Deno.test("survey ends after one round when all its descents agree", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    const ends = surveyOf(landscapeOf(size, bowl(centre)), THOROUGH, random);
    assertClose(ends.map(({ u }) => u), Array(THOROUGH.starts).fill(centre), 1e-4);
  }, FEW);
});

Deno.test("survey reports both of two equal minima", async () => {
  const wells = [[0.2, 0.3], [0.8, 0.7]].map(bowl);
  await forSeeds((random) => {
    const landscape = landscapeOf(2, (u) => Math.min(...wells.map((well) => well(u))));
    const ends = surveyOf(landscape, STARTS_ONLY, random);
    for (const well of wells) assert(ends.some(({ u }) => well(u) < 1e-8));
  }, FEW);
});

Deno.test("survey finds the least of thousands of minima", async () => {
  await forSeeds((random, size) => {
    const centre = innerPoint(random, size);
    assertClose(surveyOf(landscapeOf(size, rippled(centre)), THOROUGH, random)[0].u, centre, 1e-4);
  }, { least: 5, most: 6, runs: 4 });
});

for (
  const [means, plan] of Object.entries({
    scans: { scans: 6 },
    hops: { hopPatience: 4 },
    evolution: { patience: 3, evolutions: 8 },
  })
) {
  Deno.test(`survey improves on plain starts by ${means} alone`, async () => {
    const totals = [0, 0];
    await forSeeds((random) => {
      const landscape = landscapeOf(5, rippled(innerPoint(random, 5)));
      [{}, plan].forEach((more, k) => {
        const [best] = surveyOf(landscape, { ...STARTS_ONLY, ...more }, random.fork("same draws"));
        totals[k] += best.value;
      });
    }, FEW);
    assert(totals[1] < totals[0] / 2, `${totals}`);
  });
}

Deno.test("survey keeps a known end that it could not find itself", async () => {
  const landscape = landscapeOf(1, ([u]) => u === 0.123 ? -1 : u);
  await forSeeds((random) => {
    const [best] = surveyOf(landscape, THOROUGH, random, [{ sample: landscape.at([0.123]) }]);
    assertEquals(best.u, [0.123]);
  }, FEW);
});

Deno.test("survey gives the least violation where nothing is feasible, and no end if all fails", async () => {
  await forSeeds((random) => {
    const landscape = landscapeOf(2, ([a]) => a, { constraints: ([a, b]) => [3 - a - b] });
    assertClose(surveyOf(landscape, THOROUGH, random)[0].violation, 1, 1e-3);
    assertEquals(surveyOf(landscapeOf(2, () => NaN), THOROUGH, random), []);
  }, { runs: 3 });
});

Deno.test("survey descends from suggested starts only when there are many basins", async () => {
  await forSeeds((random) => {
    const centre = innerPoint(random, 5);
    const bestOn = (height) => {
      const landscape = landscapeOf(5, (u) => u[0] === 0.123 ? -1 : height(u));
      const suggest = () => landscape.evaluate([centre.with(0, 0.123)]);
      return surveyOf(landscape, STARTS_ONLY, random, [], { suggest, isEnough: () => false })[0]
        .value;
    };
    assertClose([bestOn(rippled(centre)), bestOn(bowl(centre))], [-1, 0]);
  }, { runs: 3 });
});

Deno.test("survey goes on to more rounds while its descents disagree", async () => {
  await forSeeds((random) => {
    const ends = surveyOf(landscapeOf(2, rippled(innerPoint(random, 2))), STARTS_ONLY, random);
    assert(ends.length > 2 * STARTS_ONLY.starts);
  }, FEW);
});

Deno.test("survey does less when its adviser says that descents are enough", async () => {
  await forSeeds((random) => {
    const height = rippled(innerPoint(random, 3));
    const [brief, long] = [true, false].map((verdict) => {
      const landscape = landscapeOf(3, height);
      const adviser = { suggest: () => landscape.evaluate([]), isEnough: () => verdict };
      surveyOf(landscape, THOROUGH, random.fork("same draws"), [], adviser);
      return landscape.asked.length;
    });
    assert(brief < long);
  }, { runs: 3 });
});
