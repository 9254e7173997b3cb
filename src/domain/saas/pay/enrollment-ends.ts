import { addDays, type Day, earlier } from '#values/day';
import { refuse } from '#values/refusal';
import { type Enrollment, liveEnrollments, type Records, type Separation } from './history.ts';

export type End = Pick<Enrollment, 'endDate' | 'ending' | 'separationReference'>;

export const OPEN_ENDED: End = { endDate: null, ending: null, separationReference: null };

function endOf(
  enrollment: Enrollment,
  next: Enrollment | undefined,
  separations: readonly Separation[],
  paidOffThrough: Day | undefined,
): End {
  const { reference, startDate } = enrollment;
  if (next?.startDate === startDate)
    refuse(`Enrollments ${reference} and ${next.reference} both start on ${startDate}`);
  const [separation, second] = separations.filter(
    ({ date, type }) => type !== 'TRANSFER' && date >= startDate && (!next || date < next.startDate),
  );
  if (separation && second) {
    refuse(
      `Separations ${separation.reference} and ${second.reference} both end enrollment ${reference}. Cancel one`,
    );
  }
  const separationReference = separation?.reference ?? null;
  if (!separation && next?.enrollmentType === 'TRANSFER') {
    return { endDate: addDays(next.startDate, -1), ending: 'transfer', separationReference };
  }
  if (paidOffThrough && startDate <= paidOffThrough) {
    const last = separation?.date ?? (next ? addDays(next.startDate, -1) : paidOffThrough);
    return { endDate: earlier(last, paidOffThrough), ending: 'paid off', separationReference };
  }
  if (separation) return { endDate: separation.date, ending: 'separation', separationReference };
  if (next)
    refuse(
      `Enrollments ${reference} and ${next.reference} overlap: ${reference} needs a separation before ${next.startDate}`,
    );
  return OPEN_ENDED;
}

/** One that no live enrollment can take went with a cancelled one. */
function isOrphan(
  separation: Separation,
  enrollments: readonly Enrollment[],
  separations: readonly Separation[],
): boolean {
  const begun = enrollments.filter(({ startDate }) => startDate <= separation.date);
  if (!begun.at(-1)?.cancelled) return false;
  const live = begun.findLast((each) => !each.cancelled);
  return (
    !live ||
    separations.some(
      ({ date, type }) => type !== 'TRANSFER' && date >= live.startDate && date < separation.date,
    )
  );
}

/** How each of a student's live enrollments ends, by reference. Refuses records that contradict each other. */
export function enrollmentEnds({
  enrollments,
  separations,
  opening,
}: Omit<Records, 'statuses'>): Map<string, End> {
  const live = liveEnrollments({ enrollments });
  const leavings = separations.filter((each) => !isOrphan(each, enrollments, separations));
  const early = leavings.find(({ date }) => !live[0] || date < live[0].startDate);
  if (early) refuse(`Separation ${early.reference} on ${early.date} comes before the student's arrival`);
  const paidOffThrough = opening?.paidOff ? opening.paidThrough : undefined;
  return new Map(
    live.map((each, index) => [each.reference, endOf(each, live[index + 1], leavings, paidOffThrough)]),
  );
}
