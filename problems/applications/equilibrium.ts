// The user equilibrium of road traffic, by path-based gradient projection (Jayakrishnan, Tsai,
// Prashker and Rajadhyaksha, 1994). Frank-Wolfe is too inexact for its flows to be differenced.

import { checkNumber, checkWholeNumber } from "../../lib/input/check.ts";
import type { Point } from "../../lib/problem.ts";

/** A one-way road. Its travel time at flow v is `freeTime + congestion * (v / capacity) ** 4`. */
export interface Link {
  /** The node where it starts, counted from 1. */
  from: number;
  /** The node where it ends. */
  to: number;
  /** The travel time on the empty road. */
  freeTime: number;
  /** The further time at a flow equal to the capacity. */
  congestion: number;
  /** The capacity before any is added. */
  capacity: number;
}

/** The traffic from one node to another. */
export interface Trip {
  /** The origin, counted from 1. */
  from: number;
  /** The destination. */
  to: number;
  /** The flow between them. */
  demand: number;
}

/** Roads, and the traffic that they must carry. */
export interface Network {
  /** The roads. */
  links: readonly Link[];
  /** The demand. */
  trips: readonly Trip[];
}

interface Route {
  links: number[];
  flow: number;
}

/** The share of the total travel time that drivers could still save by changing routes. */
const RELATIVE_GAP = 1e-12;
/** A search for new routes costs as much as many passes over the known ones. */
const PASSES = 20;
const MAX_SEARCHES = 10_000;
const MAX_NODE = 100_000;
const HUGE = 1e30;

export function travelTime({ freeTime, congestion }: Link, flow: number, capacity: number): number {
  return freeTime + congestion * ((flow / capacity) ** 2) ** 2;
}

class Assignment {
  readonly flows: Float64Array;
  readonly #times: Float64Array;
  readonly #slopes: Float64Array;
  /** For each link, 1 on the route that loses flow, -1 on the one that gains, and 0 on both. */
  readonly #direction: Int8Array;
  readonly #leaving: number[][] = [];
  readonly #routes: Route[][];

  constructor(readonly network: Network, readonly capacities: Point) {
    const { links, trips } = network;
    this.flows = new Float64Array(links.length);
    this.#times = Float64Array.from(links, ({ freeTime }) => freeTime);
    this.#slopes = new Float64Array(links.length);
    this.#direction = new Int8Array(links.length);
    links.forEach(({ from, to }, a) => {
      while (this.#leaving.length <= Math.max(from, to)) this.#leaving.push([]);
      this.#leaving[from].push(a);
    });
    this.#routes = trips.map(() => []);
  }

  #load(a: number, change: number): void {
    const link = this.network.links[a];
    const ratio = (this.flows[a] = Math.max(0, this.flows[a] + change)) / this.capacities[a];
    this.#times[a] = travelTime(link, this.flows[a], this.capacities[a]);
    this.#slopes[a] = 4 * link.congestion * ratio * ratio * ratio / this.capacities[a];
  }

  #timeOf({ links }: Route): number {
    let time = 0;
    for (let k = 0; k < links.length; k++) time += this.#times[links[k]];
    return time;
  }

  /** Dijkstra's tree: the link by which the quickest route from `origin` enters each node. */
  #quickestFrom(origin: number): number[] {
    const arrival = this.#leaving.map(() => Infinity);
    const entry = this.#leaving.map(() => -1);
    arrival[origin] = 0;
    const open = [origin];
    while (open.length > 0) {
      let first = 0;
      for (let k = 1; k < open.length; k++) if (arrival[open[k]] < arrival[open[first]]) first = k;
      const node = open[first];
      open[first] = open[open.length - 1];
      open.pop();
      for (const a of this.#leaving[node] ?? []) {
        const { to } = this.network.links[a];
        const time = arrival[node] + this.#times[a];
        if (!(time < arrival[to])) continue;
        if (arrival[to] === Infinity) open.push(to);
        arrival[to] = time;
        entry[to] = a;
      }
    }
    return entry;
  }

  /** Gives each trip its quickest route, and returns the relative gap. */
  addQuickestRoutes(): number {
    const { links, trips } = this.network;
    const trees: number[][] = [];
    let [total, least] = [0, 0];
    for (let t = 0; t < trips.length; t++) {
      const { from, to, demand } = trips[t];
      if (from === to || demand === 0) continue;
      const entry = trees[from] ??= this.#quickestFrom(from);
      if (!(entry[to] >= 0)) throw new RangeError(`no route leads from node ${from} to node ${to}`);
      const quickest: Route = { links: [], flow: 0 };
      for (let node = to; node !== from; node = links[entry[node]].from) {
        quickest.links.push(entry[node]);
      }
      const routes = this.#routes[t];
      const time = this.#timeOf(quickest);
      let isNew = true;
      for (const route of routes) {
        const own = this.#timeOf(route);
        total += route.flow * own;
        if (own <= time) isNew = false;
      }
      least += demand * time;
      if (routes.length === 0) {
        total = Infinity;
        quickest.flow = demand;
        for (const a of quickest.links) this.#load(a, demand);
      }
      if (isNew) routes.push(quickest);
    }
    return total > 0 ? 1 - least / total : 0;
  }

  /** Moves flow from the slower routes of each trip to its quickest, and drops the empty ones. */
  equalise(): void {
    const choices = this.#routes.filter((routes) => routes.length > 1);
    for (let pass = 0; pass < PASSES; pass++) {
      for (const routes of choices) {
        let [quickest, least] = [routes[0], Infinity];
        for (const route of routes) {
          const time = this.#timeOf(route);
          if (time < least) {
            quickest = route;
            least = time;
          }
        }
        for (const route of routes) {
          if (route !== quickest && route.flow > 0) this.#shift(route, quickest);
        }
      }
    }
    this.#routes.forEach((routes, t) => {
      if (routes.length > 1) this.#routes[t] = routes.filter(({ flow }) => flow > 0);
    });
  }

  /** One Newton step on the difference of the two routes' times. */
  #shift(slower: Route, quicker: Route): void {
    const [direction, from, to] = [this.#direction, slower.links, quicker.links];
    const saving = this.#timeOf(slower) - this.#timeOf(quicker);
    if (!(saving > 0)) return;
    for (const a of from) direction[a]++;
    for (const a of to) direction[a]--;
    let slope = 0;
    for (const a of from) if (direction[a]) slope += this.#slopes[a];
    for (const a of to) if (direction[a]) slope += this.#slopes[a];
    const amount = Math.min(slower.flow, saving / slope);
    slower.flow -= amount;
    quicker.flow += amount;
    for (const a of from) if (direction[a]) this.#load(a, -amount);
    for (const a of to) if (direction[a]) this.#load(a, amount);
    for (const a of from) direction[a] = 0;
    for (const a of to) direction[a] = 0;
  }
}

function checkNetwork({ links, trips }: Network, capacities: Point): void {
  const checkEnds = (field: string, { from, to }: Link | Trip) => {
    checkWholeNumber(`${field}.from`, from, 1, MAX_NODE);
    checkWholeNumber(`${field}.to`, to, 1, MAX_NODE);
  };
  links.forEach((link, a) => {
    checkEnds(`links[${a}]`, link);
    checkNumber(`links[${a}].freeTime`, link.freeTime, 0, HUGE);
    checkNumber(`links[${a}].congestion`, link.congestion, 0, HUGE);
    checkNumber(`capacities[${a}]`, capacities[a], 1 / HUGE, HUGE);
  });
  trips.forEach((trip, t) => {
    checkEnds(`trips[${t}]`, trip);
    checkNumber(`trips[${t}].demand`, trip.demand, 0, HUGE);
  });
}

/** The flow on each link at which no driver has a quicker route. */
export function userEquilibrium(network: Network, capacities: Point): number[] {
  checkNetwork(network, capacities);
  const assignment = new Assignment(network, capacities);
  for (let searches = 0; searches < MAX_SEARCHES; searches++) {
    if (assignment.addQuickestRoutes() <= RELATIVE_GAP) return Array.from(assignment.flows);
    assignment.equalise();
  }
  throw new Error(`the traffic found no equilibrium in ${MAX_SEARCHES} searches for routes`);
}
