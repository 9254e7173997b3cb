import type { Change } from '../../site/context.ts';

/** The government's part of a prepaid period is an earning while the student is enrolled, and a debt past separation. */
export async function reviewPrepayments({ db }: Change, studentIds: readonly string[]): Promise<void> {
  const prepayments = await db
    .selectFrom('payItems')
    .innerJoin('finalPayments', 'finalPayments.id', 'paymentId')
    .select(['payItems.id', 'treatment'])
    .select(({ exists, selectFrom }) =>
      exists(
        selectFrom('corpsEnrollments')
          .select('corpsEnrollments.id')
          .whereRef('corpsEnrollments.studentId', '=', 'payItems.studentId')
          .where('corpsEnrollments.cancelled', '=', 0)
          .whereRef('startDate', '<=', 'periodEnd')
          .where((eb) => eb.or([eb('endDate', 'is', null), eb('endDate', '>=', eb.ref('periodBegin'))])),
      ).as('enrolled'),
    )
    .where('payItems.studentId', 'in', studentIds)
    .where('code', '=', 'GPAL')
    .where('treatment', '<>', 'void')
    .execute();
  for (const { id, treatment: before, enrolled } of prepayments) {
    const treatment = enrolled ? 'equal' : 'debt';
    if (treatment !== before)
      await db.updateTable('payItems').set({ treatment, open: 1 }).where('id', '=', id).execute();
  }
}
