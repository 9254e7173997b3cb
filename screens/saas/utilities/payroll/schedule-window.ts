import { requireRole } from '#domain/access/actor';
import { ADMINS } from '#domain/saas/roles';
import { describeRun, type Run } from '#domain/saas/runs/runs';
import { modifyRun, scheduleRun, usualPeriod } from '#domain/saas/runs/schedule';
import { runTypeTitle, runTypeType } from '#domain/saas/types';
import { ask, choices, field, optional, type Visit } from '#forms/kit';
import { dayType } from '#values/day';
import { refuse } from '#values/refusal';

export const runTypeField = field(
  'Payroll Type',
  { ...runTypeType, format: runTypeTitle },
  {
    search: choices('Payroll types', {
      Regular: "Students who are active at the period's end",
      Allotment: 'Allottees, for the period ahead',
      Termination: 'Students who have separated',
      Bonus: 'Survey bonuses',
    }),
  },
);

/** Schedules a run, or changes the one given. */
export async function planRun(visit: Visit, run?: Run): Promise<string | undefined> {
  requireRole(visit.context.actor, ADMINS);
  const said = await ask(visit, {
    title: run ? 'Modify Payroll Run' : 'Schedule Payroll Run',
    picture: `
Pay Period Beginning: {periodBegin}
Pay Period Ending:    {periodEnd }
Payroll Run Date:     {runDate   }
Payroll Type:         {type       }

A new run's dates may be left blank.`,
    fields: {
      periodBegin: optional(
        field('Pay Period Beginning', dayType, {
          help: "When blank, the day after the type's latest run. An Allotment run's period is the one that it prepays.",
        }),
      ),
      periodEnd: optional(
        field('Pay Period Ending', dayType, { help: 'When blank, the period has 14 days.' }),
      ),
      runDate: optional(
        field('Payroll Run Date', dayType, {
          help: "When blank, the period's last day; for an Allotment run the day before its first.",
        }),
      ),
      type: runTypeField,
    },
    values: run ?? { type: 'regular' },
    accept: (typed) =>
      visit.site.change(visit.context.actor, async (change) => {
        if (run && !typed.periodBegin) refuse('Enter the first day', 'periodBegin');
        const plan = { ...typed, ...(await usualPeriod(change, typed)) };
        if (!run) return `Run ${(await scheduleRun(change, plan)).id} is scheduled: ${describeRun(plan)}`;
        await modifyRun(change, run.id, plan);
        return `Run ${run.id} is changed`;
      }),
  });
  return said ?? undefined;
}
