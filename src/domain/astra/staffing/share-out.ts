import { type Points, points, sumOf } from '#values/hundredths';

/**
 * Divides `total` among the holders in proportion to their points. The running total is rounded down, and not each
 * share, so the shares add up exactly.
 */
export function shareOut<Holder extends { readonly points: Points }>(
  total: Points,
  holders: readonly Holder[],
): Holder[] {
  const held = sumOf(holders, (each) => each.points);
  const through = (count: number): number =>
    held === 0
      ? Math.floor((total * count) / holders.length)
      : Math.floor((total * sumOf(holders.slice(0, count), (each) => each.points)) / held);
  return holders.map((each, index) => ({ ...each, points: points(through(index + 1) - through(index)) }));
}
