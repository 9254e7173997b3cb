// Which days are closed. Nothing is booked on them any more.
import type { Row } from '#db/rows';
import { addDays, type Day } from '#values/day';
import { refuse } from '#values/refusal';
import type { Context } from '../../site/context.ts';

export type Statement = Row<'statements'>;

/** The earliest first. */
export function closedStatements({ db }: Context): Promise<Statement[]> {
  return db
    .selectFrom('statements')
    .selectAll()
    .where('closedBy', 'is not', null)
    .orderBy('endDay')
    .execute();
}

/** Null until a month is closed. */
export async function firstOpenDay(context: Context): Promise<Day | null> {
  const last = (await closedStatements(context)).at(-1);
  return last ? addDays(last.endDay, 1) : null;
}

/** For the date of something that has happened, and is booked now. */
export async function requireOpenDay(context: Context, day: Day, field = 'day'): Promise<void> {
  const first = await firstOpenDay(context);
  if (first && day < first) refuse(`The books are closed before ${first}`, field);
  if (day > context.now.day) refuse('Enter a date that is not in the future', field);
}
