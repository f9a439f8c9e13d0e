// A regulator taxes emissions and may subsidise filters, and weighs its revenue against pollution.
// Three firms then compete in quantities, and each chooses how many tonnes to filter out.
// The data are made up. Run it with: deno task solve problems/examples/emission_tax.ts
import { defineProblem } from "../../mod.ts";

/** The cost of a unit of output, the tonnes that it emits, and how fast the cost of filtering a tonne rises. */
const FIRMS = {
  coal: { cost: 10, emits: 1, filter: 12 },
  gas: { cost: 22, emits: 0.5, filter: 20 },
  biomass: { cost: 34, emits: 0.15, filter: 50 },
};
const MOST_FILTERED = 0.8;

type Firm = keyof typeof FIRMS;
type Policy = { tax: number; subsidy: number };
type Plans = Record<Firm | `${Firm}Filtered`, number>;

const total = (of: (firm: Firm) => number) =>
  (Object.keys(FIRMS) as Firm[]).reduce((sum, firm) => sum + of(firm), 0);
const tonnes = (firm: Firm, y: Plans) => FIRMS[firm].emits * y[firm] - y[`${firm}Filtered`];
const filterCost = (firm: Firm, y: Plans) => FIRMS[firm].filter * y[`${firm}Filtered`] ** 2 / 2;

function functionsOf(firm: Firm) {
  return {
    sense: "max" as const,
    objective({ tax, subsidy }: Policy, y: Plans) {
      const margin = 100 - total((other) => y[other]) - FIRMS[firm].cost;
      return margin * y[firm] - tax * tonnes(firm, y) - (1 - subsidy) * filterCost(firm, y);
    },
    constraints: (
      _: Policy,
      y: Plans,
    ) => [y[`${firm}Filtered`] - MOST_FILTERED * FIRMS[firm].emits * y[firm]],
  };
}

export default defineProblem({
  name: "emission tax",
  leader: {
    variables: { tax: [0, 80], subsidy: [0, 0.5] },
    senses: ["max", "min"],
    objectives({ tax, subsidy }, y) {
      const pollution = total((firm) => tonnes(firm, y));
      return [tax * pollution - subsidy * total((firm) => filterCost(firm, y)), pollution];
    },
  },
  followers: [
    { variables: { coal: [0, 60], coalFiltered: [0, 30] }, ...functionsOf("coal") },
    { variables: { gas: [0, 60], gasFiltered: [0, 30] }, ...functionsOf("gas") },
    { variables: { biomass: [0, 60], biomassFiltered: [0, 30] }, ...functionsOf("biomass") },
  ],
});
