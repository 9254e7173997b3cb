import type { SaasRecordTables } from '#db/tables/saas-records';
import { requireRole } from '../../../access/actor.ts';
import type { Change, Context, Outcome } from '../../../site/context.ts';
import { VIEWERS } from '../../roles.ts';
import { saveRows } from '../saving.ts';

export type Center = SaasRecordTables['centers'];

export function centersOnFile({ db, actor }: Context): Promise<Center[]> {
  requireRole(actor, VIEWERS);
  return db.selectFrom('centers').selectAll().orderBy('center').execute();
}

export async function storeCenters(change: Change, centers: readonly Center[]): Promise<Outcome[]> {
  const onFile = new Map((await centersOnFile(change)).map((row) => [row.center, row]));
  const savings = centers.map((row) => ({
    record: `center ${row.center}`,
    stored: onFile.get(row.center),
    row,
  }));
  return saveRows(change, 'centers', ['center'], savings);
}
