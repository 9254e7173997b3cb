import { findRows } from '#db/rows';
import type { BooksCheck } from '../../audit/verify.ts';
import { periodSignedFor } from './store-holds.ts';
import { rosterLabel } from './lines.ts';

const heldLines: BooksCheck = {
  title: 'ASTRA held lines',
  async check(context, findings) {
    for (const hold of await findRows(context.db, 'rosterHolds', {}, 'id')) {
      const period = await periodSignedFor(context, hold);
      if (period)
        findings.fault(`${rosterLabel({ ...hold, period })} pays ${hold.employeeId}, who is held back`);
    }
  },
};

export default [heldLines];
