import type { SaasPayTables, TaxCode } from '#db/tables/saas-pay';
import { groupBy } from '#values/groups';
import { type Cents, sumOf } from '#values/hundredths';
import type { Context } from '../../site/context.ts';
import type { Basis } from '../pay/basis.ts';
import type { FiguredRun } from './chosen-run.ts';

interface Named {
  readonly centerName: string;
  readonly centerType: 'CONTRACT' | 'CCC';
}

export type CenterPay = SaasPayTables['centerPay'] &
  Named &
  Readonly<Record<'fit' | 'med' | 'soc' | 'employerMed' | 'employerSoc', Cents>>;
export type CenterTransfer = SaasPayTables['transfers'] & Named;

const NAMED = ['name as centerName', 'type as centerType'] as const;

/** A run's pay and taxes by center, as it was figured. */
export async function payByCenter({ db }: Context, run: FiguredRun): Promise<CenterPay[]> {
  const centers = await db
    .selectFrom('centerPay')
    .innerJoin('centers', 'centers.center', 'centerPay.center')
    .selectAll('centerPay')
    .select(NAMED)
    .where('runId', '=', run.id)
    .orderBy('centerPay.center')
    .execute();
  const totals = groupBy(
    await db.selectFrom('payTotals').selectAll().where('runId', '=', run.id).execute(),
    (total) => total.center,
  );
  return centers.map((pay) => {
    const tax = (kind: 'tax' | 'employer', code: TaxCode): Cents =>
      sumOf(
        (totals.get(pay.center) ?? []).filter((total) => total.kind === kind && total.code === code),
        (total) => total.amount,
      );
    return {
      ...pay,
      fit: tax('tax', 'FIT'),
      med: tax('tax', 'MED'),
      soc: tax('tax', 'SOC'),
      employerMed: tax('employer', 'MED'),
      employerSoc: tax('employer', 'SOC'),
    };
  });
}

/** Only a Regular run has any. */
export function transfersByCenter({ db }: Context, run: FiguredRun): Promise<CenterTransfer[]> {
  return db
    .selectFrom('transfers')
    .innerJoin('centers', 'centers.center', 'transfers.center')
    .selectAll('transfers')
    .select(NAMED)
    .where('runId', '=', run.id)
    .orderBy('transfers.center')
    .execute();
}

/** The first bracket's rate that the run was figured with, in hundredths of a percent. */
export function basicRate({ basis }: FiguredRun, type: 'SOC' | 'MED'): number | undefined {
  const { taxes = [] } = JSON.parse(basis ?? '{}') as Partial<Basis>;
  return taxes.find((tax) => tax.type === type && tax.threshold === 0)?.rate;
}
