import { type AidYear, formatAidYear } from '#values/sis-term';

export interface ChosenLayout<Layout> {
  readonly layout: Layout;
  /** For the log and the list of files, where the layout is another year's. */
  readonly remark: string | null;
}

/** The year's own layout or, where none is known, the nearest year's. */
export function nearestLayout<Layout>(
  what: string,
  layouts: Readonly<Record<number, Layout>>,
  aidYear: AidYear,
): ChosenLayout<Layout> {
  const distance = (year: number): number => Math.abs(year - aidYear);
  const nearest = Object.keys(layouts)
    .map(Number)
    .reduce((best, year) => (distance(year) <= distance(best) ? year : best)) as AidYear;
  const remark = `No ${what} is known for ${formatAidYear(aidYear)}, so that of ${formatAidYear(nearest)} is used`;
  return { layout: layouts[nearest] as Layout, remark: nearest === aidYear ? null : remark };
}
