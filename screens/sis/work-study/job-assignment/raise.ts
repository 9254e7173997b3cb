import type { PositionEntry } from '#domain/work-study/positions/edit-draft';
import { giveRaise, requireRaisable } from '#domain/work-study/positions/raise';
import { warningsOn } from '#domain/work-study/positions/warnings';
import { formatDollars } from '#domain/work-study/types';
import { ask, field, optional, type Visit } from '#forms/kit';
import { longDay } from '#values/day';
import { formatHundredths, hoursType, rateType } from '#values/hundredths';
import { longDayType } from '../../fields.ts';

export async function askRaise(visit: Visit, { subject, number }: PositionEntry): Promise<string> {
  const position = requireRaisable(subject.own.get(number));
  const { minRate, maxRate } = position.job;
  const raised = await ask(visit, {
    title: `Raise for position ${number}`,
    picture: `
Raise from:  {from      }
New rate:    {hourlyRate} {range                            }

Only if a total is typed for the pay period of that day:
Hours of it at the new rate: {hoursSince}`,
    fields: {
      from: field('Raise from', longDayType),
      hourlyRate: field('New rate', rateType),
      hoursSince: optional(field('Hours', hoursType)),
    },
    show: {
      range: `Now ${formatHundredths(position.hourlyRate)}; range ${formatHundredths(minRate)}-${formatHundredths(maxRate)}`,
    },
    confirmed: true,
    accept: (raise) => visit.change((change) => giveRaise(change, position, raise)),
  });
  if (!raised) return 'No raise was given';
  const { after } = raised;
  const done = `Position ${after.position} pays ${formatHundredths(after.hourlyRate)} from ${longDay(after.workStart)}, with ${formatDollars(after.left)} left`;
  return [done, ...warningsOn(visit.context, after)].join('. ');
}
