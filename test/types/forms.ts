import * as flechette from "@uwdata/flechette";
import { tableFromArrays } from "apache-arrow";
import * as arquero from "arquero";
import { BoxGeometry, Vector3 } from "three";
import {
  argsort,
  closestPair,
  cluster,
  factorize,
  group,
  isIn,
  join,
  nearest,
  neighbors,
  pairsBetween,
  PointIndex,
} from "../../src";
import { createPool } from "../../src/parallel";

interface Order {
  shop: string;
  day: Date;
  lon: number;
  lat: number;
}
declare const orders: Order[];
declare const shops: readonly { lon: number; lat: number; name: string }[];
const pool = createPool();

group(orders, { fields: ["shop", (order) => order.day.getDay()] });
argsort(orders, { fields: ["day"], descending: true });
pairsBetween(orders, shops, 5, { fields: ["lon", "lat"] });
nearest(shops, { fields: ["lon", "lat"], queries: orders });
nearest([[0, 0]], { fields: ["lon", "lat"], queries: orders });
neighbors(shops, 5, { fields: [(shop) => shop.lon, "lat"], distances: true }).distances satisfies Float64Array;
void pool.factorize(orders, { fields: ["shop"] });

// @ts-expect-error An order has no such field.
factorize(orders, { fields: ["shop", "dya"] });
// @ts-expect-error Nor has it for a function.
factorize(orders, { fields: [(order) => order.dya] });
// @ts-expect-error Both sides need the field.
pairsBetween(orders, shops, 5, { fields: ["lon", "day"] });
// @ts-expect-error A shop has no x.
neighbors(shops, 5, { fields: ["x", "lat"] });
// @ts-expect-error A shop has no x.
PointIndex.build(shops, { fields: ["x"] });
// @ts-expect-error A shop has no x.
void pool.cluster(shops, 5, { fields: ["x"] });

const columns = { x: [1], y: [2] };
closestPair(tableFromArrays(columns), { fields: ["x", "y"] });
closestPair(flechette.tableFromArrays(columns), { fields: ["x", "y"] });
factorize(arquero.table(columns), { fields: ["x"] });

factorize(new BoxGeometry().getAttribute("position"));
factorize(new Float32Array(8), { dimensions: 3, stride: 8, offset: 0 });
PointIndex.build([new Vector3()]).nearest(new Vector3());

const feature = { type: "Feature", properties: {}, geometry: { type: "Point", coordinates: [0, 0] } };
cluster({ type: "FeatureCollection", features: [feature] }, 100);
nearest([feature], { queries: feature.geometry });

// Without fields of its own, a call's second input is read by `fields`.
declare const tagged: (Order & { tag?: string })[];
join(orders, shops, { fields: ["lon", (row) => row.lat], how: "left" });
join(orders, tagged, { fields: ["shop", (order) => order.day] });
join(orders, shops, { fields: ["shop"], rightFields: [(shop) => shop.name] });
isIn(orders, shops, { fields: [(order) => order.shop], setFields: ["name"] });
isIn(orders, ["a", null], { fields: [(order) => order.shop] });
nearest(orders, { fields: [(order) => order.lon, "lat"], queries: [feature] });
nearest(orders, { fields: ["lon", "day"], queries: shops, queryFields: ["lon", (shop) => shop.lat] });
neighbors(orders, 5, { fields: ["lon", "day"], queries: shops, queryFields: ["lon", "lat"] });
pairsBetween(orders, shops, 5, { fields: ["lon", "day"], queryFields: ["lon", "lat"] });
void pool.nearest(orders, { fields: ["lon", "day"], queries: shops, queryFields: ["lon", "lat"], filter: [true] });
// @ts-expect-error A shop has no shop.
join(orders, shops, { fields: ["shop"] });
// @ts-expect-error Nor beside other options.
join(orders, shops, { fields: [(order) => order.lon, "shop"], how: "left" });
// @ts-expect-error Nor on the left.
join(shops, orders, { fields: ["shop"] });
// @ts-expect-error Nor in a set.
isIn(orders, shops, { fields: ["lon", "shop"] });
// @ts-expect-error The option is `how`.
join(orders, shops, { fields: ["lon"], hwo: "left" });
// @ts-expect-error The queries have no day.
nearest(orders, { fields: ["lon", "day"], queries: shops });
// @ts-expect-error The queries have no day.
neighbors(orders, 5, { fields: ["lon", "day"], queries: shops });
// @ts-expect-error The queries have no day.
void pool.nearest(orders, { fields: ["lon", "day"], queries: shops });
// @ts-expect-error The queries have no day.
void pool.neighbors(orders, 5, { fields: ["lon", "day"], queries: shops, distances: true });
