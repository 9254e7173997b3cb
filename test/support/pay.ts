import { SYSTEM } from '#domain/access/actor';
import { assignClass } from '#domain/astra/assignments/assign-class';
import { listShares } from '#domain/astra/distribution/views';
import { CLERK, SPRING } from './college.ts';

export function assign(site, employeeId, reference, more = {}) {
  return site.change(CLERK, (change) =>
    assignClass(change, { term: SPRING, campus: '300', reference, employeeId, ...more }),
  );
}

/** `10:133* 11:133R 12:133`: each share's period number, hundredths and mark. */
export async function sharesOf(site, employeeId) {
  const marks = { released: 'R', paid: '*' };
  return (await listShares(await site.read(SYSTEM)))
    .filter((share) => share.employeeId === employeeId)
    .map((share) => `${share.period.slice(5)}:${share.points}${marks[share.state] ?? ''}`)
    .join(' ');
}
