const NEIGHBOURS = 15;

/** Birds all over the unit square, each of which sees about 15 others and flies up to a tenth of that far a frame. */
export function birds(rows, random) {
  const sight = Math.sqrt(NEIGHBOURS / Math.PI / rows);
  const data = Float64Array.from({ length: 2 * rows }, random.uniform);
  return { data, velocities: data.map(() => (sight * (random.uniform() - 0.5)) / 5), rows, dimensions: 2, sight };
}

/** A call that flies the first frame. Later ones would differ between contenders, whose sums round differently. */
export function replayFrame(Flock, { data, velocities, sight }) {
  const flock = new Flock(data.slice(), Float64Array.from(velocities), sight);
  return () => {
    flock.positions.set(data);
    flock.velocities.set(velocities);
    flock.step();
    return flock;
  };
}
