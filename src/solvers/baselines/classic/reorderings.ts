/** Every route that cutting two legs, or also three, and joining the parts another way gives. The ends stay. */
export function* reorderings(route: readonly number[], kind: "2-opt" | "3-opt"): Generator<number[]> {
  const last = route.length - 1;
  for (let first = 1; first < last; first++) {
    for (let second = first + 2; second <= last; second++) {
      yield [...route.slice(0, first), ...route.slice(first, second).reverse(), ...route.slice(second)];
    }
  }
  for (let first = 1; kind === "3-opt" && first < last; first++) {
    for (let second = first + 1; second < last; second++) {
      for (let third = second + 1; third <= last; third++) {
        const [one, other] = [route.slice(first, second), route.slice(second, third)];
        const middles = [
          [...other, ...one],
          [...other, ...one.toReversed()],
          [...other.toReversed(), ...one],
          [...one.toReversed(), ...other.toReversed()],
        ];
        for (const middle of middles) yield [...route.slice(0, first), ...middle, ...route.slice(third)];
      }
    }
  }
}
