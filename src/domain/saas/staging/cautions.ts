// Exceptions for pay that is figured rightly, but may go to the wrong person or fall short of what someone expects.
import { addDays, daysBetween } from '#values/day';
import { formatMoney } from '#values/hundredths';
import { OWED } from '../ach/owed.ts';
import { DAYS_A_PERIOD } from '../pay/allowance.ts';
import { whyNoTransition } from '../pay/transition.ts';
import { goesToPlacer, placerAddress } from '../payee.ts';
import { byStudent, loadRecords, studentIdsOf } from '../records/corps-students.ts';
import { finalizedRuns } from '../runs/runs.ts';
import { inSpanOf, type RunInputs, type StagedPayment } from './inputs.ts';
import type { PayException } from './review.ts';

/** An Allotment run pays each allotment once, for its own period only, so no later run makes these good. */
export async function allotmentPeriodCautions({ db, run }: RunInputs): Promise<PayException[]> {
  if (run.type !== 'allotment') return [];
  const before = await finalizedRuns(db)
    .where('type', '=', 'allotment')
    .where('periodEnd', '<', run.periodBegin)
    .orderBy('periodEnd', 'desc')
    .limit(1)
    .executeTakeFirst();
  const [from, to] = [before && addDays(before.periodEnd, 1), addDays(run.periodBegin, -1)];
  const days = daysBetween(run.periodBegin, run.periodEnd) + 1;
  const causes = [
    from && from <= to && `Allotment period ${from} to ${to} was skipped. Only a run of its own pays it`,
    days > DAYS_A_PERIOD &&
      `The period has ${days} days, but each allotment is paid once, as for ${DAYS_A_PERIOD}`,
  ];
  return causes.flatMap((cause) => (cause ? { studentId: null, center: null, cause } : []));
}

/** Taking back pay that never arrived would leave it both owed to the student and owed by them. Takes one batch. */
export async function returnedPayCautions(
  { db }: RunInputs,
  payments: readonly StagedPayment[],
): Promise<PayException[]> {
  const takingBack = payments.filter(({ pay }) =>
    pay.lines.some(({ kind, amount }) => kind === 'earning' && amount < 0),
  );
  if (takingBack.length === 0) return [];
  const entries = await db
    .selectFrom('achEntries')
    .select(['studentId', 'center', 'amount'])
    .where('studentId', 'in', studentIdsOf(takingBack))
    .where('state', 'in', OWED)
    .where('paymentId', 'is not', null)
    .orderBy('id')
    .execute();
  return entries.map(({ studentId, center, amount }) => ({
    studentId,
    center,
    cause: `Pay is taken back, but ${formatMoney(amount)} never arrived. See PF4 on SA.UT.DC`,
  }));
}

/** Takes one batch of payments. */
export async function separationCautions(
  { db, run, basis }: RunInputs,
  payments: readonly StagedPayment[],
): Promise<PayException[]> {
  if (payments.length === 0) return [];
  const isFinal = run.type === 'termination';
  const ids = studentIdsOf(payments);
  const separations = byStudent(
    await db
      .selectFrom('separations')
      .select(['studentId', 'reference', 'type', 'date', 'sendTo', 'placementAgency', 'placementAddress'])
      .where((where) =>
        isFinal ? where('studentId', 'in', ids) : where('type', '=', 'DEATH').and(inSpanOf(ids)),
      )
      .where('cancelled', '=', 0)
      .orderBy('reference')
      .execute(),
  );
  const recordsOf = isFinal ? await loadRecords(db, [...separations.keys()]) : undefined;

  function aboutFinalPay({ studentId, enrollmentId, method }: StagedPayment): (string | false | null)[] {
    const records = recordsOf?.(studentId);
    const enrollment = records?.enrollments.find(({ id }) => id === enrollmentId);
    const separation = separations
      .get(studentId)
      ?.find(({ reference }) => reference === enrollment?.separationReference);
    if (!records || !enrollment || !separation) return [];
    const refused = whyNoTransition(records, enrollment, basis);
    const address = placerAddress(separation);
    const lacks = address
      ? !address.zip && 'The placement_address does not end in a city, state and ZIP code'
      : "There is no placement_address, so the placer's check will bear the student's address";
    return [
      refused && `A graduate gets no transition pay. ${refused}`,
      method === 'check' && goesToPlacer(separation) && lacks,
    ];
  }

  if (separations.size === 0) return [];
  return payments.flatMap((payment) => {
    const { studentId, center, allotmentId, method } = payment;
    const death = separations.get(studentId)?.find(({ type }) => type === 'DEATH');
    const advice =
      method === 'check' && allotmentId === null ? '. N on SA.CR reissues a check to the estate' : '';
    const causes = [death && `DEATH separation of ${death.date}${advice}`, ...aboutFinalPay(payment)];
    return causes.flatMap((cause) => (cause ? { studentId, center, cause } : []));
  });
}
