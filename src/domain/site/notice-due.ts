// Apart from notice-list.ts, which imports every `notices.ts`, so that those need only its types.
import type { Day } from '#values/day';
import type { Context } from './context.ts';

export const dueOn = ({ now }: Context, due: Day): { urgency: 'overdue' | 'due'; due: Day } => ({
  urgency: due < now.day ? 'overdue' : 'due',
  due,
});
