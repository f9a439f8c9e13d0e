// Twenty tolls on a grid of 25 nodes, with twelve trips. The best revenue is 6,375.
import { tollPricing } from "../pricing/tolls.ts";
import network from "./toll_network.json" with { type: "json" };

export default tollPricing(network);
