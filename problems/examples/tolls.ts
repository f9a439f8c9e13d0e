// Toll pricing. An operator tolls two roads for the most revenue, and each driver takes a cheapest
// route. The drivers' equilibrium is the flow that minimises Beckmann's potential, so they act as
// one follower. Flows are in thousands of cars an hour; times and tolls are in minutes.
import { defineProblem, type Point, type Problem } from "../../mod.ts";

export const DEMAND = 6;

/** `toll` is the index in `x` of the road's toll. */
export const ROADS = [
  { from: "Home", to: "North", minutes: 8, capacity: 4 },
  { from: "North", to: "City", minutes: 12, capacity: 2, toll: 0 },
  { from: "North", to: "South", minutes: 3, capacity: 1.5, toll: 1 },
  { from: "Home", to: "South", minutes: 22, capacity: 4 },
  { from: "South", to: "City", minutes: 9, capacity: 4 },
];

/** The roads of the motorway route, the bridge route and the free route. `y` has their flows. */
const ROUTES = [[0, 1], [0, 2, 4], [3, 4]];

/** The flow on each road. */
export function roadFlows(y: Point): number[] {
  return ROADS.map((_, road) =>
    ROUTES.reduce((sum, route, r) => route.includes(road) ? sum + y[r] : sum, 0)
  );
}

/** The time of each route, with the usual delay of 15% at capacity, growing as a fourth power. */
export function routeTimes(y: Point): number[] {
  const times = roadFlows(y).map((flow, road) =>
    ROADS[road].minutes * (1 + 0.15 * (flow / ROADS[road].capacity) ** 4)
  );
  return ROUTES.map((route) => route.reduce((sum, road) => sum + times[road], 0));
}

function revenue(x: Point, y: Point): number {
  return roadFlows(y).reduce((sum, flow, road) => {
    const { toll } = ROADS[road];
    return toll === undefined ? sum : sum + x[toll] * flow;
  }, 0);
}

/** The integral of each road's time and toll, from no flow to its flow. */
function potential(x: Point, y: Point): number {
  return roadFlows(y).reduce((sum, flow, road) => {
    const { minutes, capacity } = ROADS[road];
    return sum + minutes * flow * (1 + 0.03 * (flow / capacity) ** 4);
  }, revenue(x, y));
}

const tolls = defineProblem({
  name: "tolls",
  leader: {
    variables: { motorway: [0, 30], bridge: [0, 30] },
    sense: "max",
    objective: ({ motorway, bridge }, { flow }) => revenue([motorway, bridge], flow),
  },
  follower: {
    variables: { flow: { bounds: [0, DEMAND], length: ROUTES.length } },
    objective: ({ motorway, bridge }, { flow }) => potential([motorway, bridge], flow),
    equalities: (_, { flow }) => [flow[0] + flow[1] + flow[2] - DEMAND],
  },
});

export default tolls as Problem & typeof tolls;
