import { unpostedHours } from '#domain/work-study/earnings/postings';
import type { StudentFile } from '#domain/work-study/positions/student-file';
import type { LineChange, Updated } from '#domain/work-study/positions/update-file';
import { formatHundredths } from '#values/hundredths';

/** What `U` did to each line, and then anything that the operator must still see to. */
export function sayUpdated(
  before: StudentFile,
  edits: readonly LineChange[],
  { positions, faults }: Updated,
): string {
  const done = edits.map(({ number }) => {
    const [was, now] = [before.own.get(number), positions.find(({ position }) => position === number)];
    if (!now) return `Position ${number} deleted`;
    if (now.closedOn && was?.closedOn === null) {
      const hours = unpostedHours(was.postings);
      return `Position ${number} closed${hours > 0 ? ` with ${formatHundredths(hours)} hours unposted` : ''}`;
    }
    const held = now.toPayroll || now.closedOn ? '' : ', not marked for payroll';
    return `Position ${number} ${was ? 'changed' : 'added'}${held}`;
  });
  const unverified = [...faults].map(([number, fault]) => `Position ${number} not verified: ${fault}`);
  return [done.length > 0 ? 'Updated' : 'Nothing was changed', ...done, ...unverified].join('. ');
}
