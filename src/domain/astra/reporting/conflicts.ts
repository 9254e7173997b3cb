import { addDays, type Day, earlier, later, weekdayOf } from '#values/day';
import type { Context } from '../../site/context.ts';
import { meetAtOnce } from '../assignments/clashes.ts';
import type { Class } from '../records/types.ts';
import { isTeaching } from './classes.ts';
import type { Asked } from './work.ts';
import { byQual, type Listed, workloads } from './workloads.ts';

const LETTERS_FROM_SUNDAY = 'UMTWRFS';

export const meetsOn = ({ days }: Class, day: Day): boolean =>
  days?.includes(LETTERS_FROM_SUNDAY.charAt(weekdayOf(day))) ?? false;

/** The first day on which both meet at once. */
function firstClash(first: Class, second: Class): Day | undefined {
  if (!meetAtOnce(first, second)) return undefined;
  const from = later(first.startDate, second.startDate);
  const until = earlier(first.endDate, second.endDate);
  return Array.from(LETTERS_FROM_SUNDAY, (_, offset) => addDays(from, offset)).find(
    (day) => day <= until && meetsOn(first, day) && meetsOn(second, day),
  );
}

export interface Conflict extends Listed {
  readonly first: Class;
  readonly second: Class;
  readonly day: Day;
}

/** Each pair of one instructor's classes that meet at once, of which one at least is in the term. */
export async function scheduleConflicts(context: Context, asked: Asked): Promise<Conflict[]> {
  return byQual(await workloads(context, asked)).flatMap(({ yearsWork, ...instructor }) => {
    const taught = yearsWork.filter(isTeaching).map((work) => work.section);
    const classes = [...new Set(taught)].filter((section) => section.status !== 'cancelled');
    const inTerm = (section: Class): boolean => section.term <= asked.term && asked.term <= section.endTerm;
    return classes.flatMap((first, index) =>
      classes.slice(index + 1).flatMap((second) => {
        const day = inTerm(first) || inTerm(second) ? firstClash(first, second) : undefined;
        return day ? { ...instructor, first, second, day } : [];
      }),
    );
  });
}
