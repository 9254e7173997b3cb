import { SYSTEM } from '#domain/access/actor';
import type { Change } from '#domain/site/context';
import { changeSetting } from '#domain/site/setting-list';
import type { DemoPart } from '../part.ts';

const FILER = {
  'employer.address': '1 Example Way',
  'employer.city': 'Sampleton',
  'employer.state': 'NY',
  'employer.zip': '00001',
  'w2.user-id': 'EXAMPLE1',
  'w2.contact-name': 'Pat Poplar',
  'w2.contact-phone': '202-555-0100',
  'w2.contact-email': 'payroll@example.org',
};

async function describeFiler(change: Change): Promise<void> {
  for (const [name, value] of Object.entries(FILER)) await changeSetting(change, name, value);
}

const w2: DemoPart = {
  users: {},
  notice: [],
  steps: [{ at: '2026-01-05 08:45', run: (site) => site.change(SYSTEM, describeFiler) }],
};

export default w2;
