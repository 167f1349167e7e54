// Places that have broken other searches on the globe, and their distance by another formula than the library's.

import { stepFloat } from "./near-oracle";
import { times } from "./random";

export const EARTH_RADIUS = 6_371_008.8;

const radians = (degrees) => (degrees * Math.PI) / 180;

/** Vincenty's formula for the sphere, which is well conditioned at every distance. */
export function greatCircle([aLongitude, aLatitude], [bLongitude, bLatitude]) {
  const { sin, cos } = Math;
  const [a, b, east] = [radians(aLatitude), radians(bLatitude), radians((bLongitude % 360) - (aLongitude % 360))];
  const across = Math.hypot(cos(b) * sin(east), cos(a) * sin(b) - sin(a) * cos(b) * cos(east));
  return EARTH_RADIUS * Math.atan2(across, sin(a) * sin(b) + cos(a) * cos(b) * cos(east));
}

/** Nanometres, but for the haversine's known loss towards the antipode, where it reaches decimetres. */
export function errorAt(distance) {
  return 3e-8 / Math.max(Math.cos(distance / (2 * EARTH_RADIUS)), 5e-8);
}

const around = (centre, spread, random) => centre + spread * (2 * random.fraction() - 1);

/** Each gives one longitude and latitude. */
export const PLACES = {
  anywhere: (random) => [around(0, 180, random), around(0, 90, random)],
  "a town": (random) => [around(13.4, 0.05, random), around(52.5, 0.05, random)],
  "a country": (random) => [around(-70, 2, random), around(-30, 2, random)],
  "the poles": (random) => [around(0, 180, random), random.pick([1, -1]) * (90 - random.below(4) * 1e-5)],
  "the 180th meridian": (random) => [random.pick([1, -1]) * (180 - random.below(5) * 1e-4), random.below(9) * 1e-4],
  "longitudes past 180": (random) => [360 * random.below(7) - 900 + random.below(9) / 8, random.below(5) / 8],
  "a graticule": (random) => [30 * random.below(13) - 180, 30 * random.below(7) - 90],
  antipodes: (random) =>
    random
      .pick([
        [20, 35],
        [-160, -35],
      ])
      .map((angle) => around(angle, 1e-6, random)),
  "neighbouring floats": (random) => [100.1, 45.3].map((angle) => stepFloat(angle, random.below(12))),
  "tiny angles": (random) => times(2, () => around(0, 10 ** -random.below(320), random)),
};
