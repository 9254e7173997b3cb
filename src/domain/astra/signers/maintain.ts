import { refuse } from '#values/refusal';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Change, Context } from '../../site/context.ts';
import { employeeName, requireEmployee } from '../records/employees.ts';
import { findQual, searchQuals } from '../records/quals.ts';
import type { SignerRange, SigningLevel } from '../records/types.ts';
import { COORDINATORS } from '../roles.ts';
import { findSigner, type Signer } from './signers.ts';
import { type GivenSigner, storeSigner } from './store-signer.ts';

/** An employee's page of the signature file, which is blank until they are added. */
export interface SignatureRecord {
  readonly employeeId: string;
  readonly name: string;
  readonly homeQual: string;
  readonly employed: boolean;
  readonly signer: Signer | undefined;
}

export async function signatureRecord(context: Context, employeeId: string): Promise<SignatureRecord> {
  requireRole(context.actor, COORDINATORS);
  const employee = await requireEmployee(context, employeeId);
  const home = employee.homeQual === null ? undefined : await findQual(context, employee.homeQual);
  return {
    employeeId,
    name: employeeName(employee),
    homeQual: home ? `${home.qual}  ${home.name}` : '',
    employed: employee.status === 'active',
    signer: await findSigner(context, employeeId),
  };
}

export function levelOf(first: boolean, second: boolean): SigningLevel | null {
  if (first) return second ? 'both' : '1';
  return second ? '2' : null;
}

export interface RangeEntry extends Pick<
  GivenSigner,
  'qualRange' | 'authority' | 'preparer' | 'p1Level' | 'l1Level'
> {
  readonly action: 'add' | 'modify' | 'purge';
}

async function requireSigner(context: Context, employeeId: string): Promise<Signer> {
  requireRole(context.actor, COORDINATORS);
  return (await findSigner(context, employeeId)) ?? refuse('This employee is not on the signature file');
}

/** A PIN or a status is stored through any one of the signer's ranges. */
async function storeIdentity(
  change: Change,
  employeeId: string,
  given: Pick<GivenSigner, 'pin' | 'status'>,
): Promise<void> {
  const [range] = (await findSigner(change, employeeId))?.ranges ?? [];
  if (!range) refuse('Enter at least one qual for this signer', 'qualRange');
  await storeSigner(change, { employeeId, qualRange: range.qualRange, ...given });
}

export function setSignerStatus(change: Change, employeeId: string, status: Signer['status']): Promise<void> {
  return storeIdentity(change, employeeId, { status });
}

/** The last range takes the signer and the PIN with it. Signatures already given stay. */
async function purgeRanges(
  change: Change,
  employeeId: string,
  purged: readonly Pick<SignerRange, 'qualRange'>[],
): Promise<void> {
  const { db, actor } = change;
  for (const { qualRange } of purged) {
    requireQual(actor, qualRange, 'action');
    await db
      .deleteFrom('signerRanges')
      .where((where) => where.and({ employeeId, qualRange }))
      .execute();
    change.audit('delete', `signer ${employeeId} ${qualRange}`);
  }
  if ((await findSigner(change, employeeId))?.ranges.length !== 0) return;
  await db.deleteFrom('signers').where('employeeId', '=', employeeId).execute();
  change.audit('delete', `signer ${employeeId}`);
}

export async function purgeSigner(change: Change, employeeId: string): Promise<void> {
  await purgeRanges(change, employeeId, (await requireSigner(change, employeeId)).ranges);
}

async function checkEntry(change: Change, employeeId: string, entry: RangeEntry): Promise<void> {
  const { action, qualRange, preparer, p1Level, l1Level } = entry;
  if (!preparer && !p1Level && !l1Level)
    refuse(`Put a Y under Prep by or a level for ${qualRange}, or purge it with P`, 'preparer');
  if (action !== 'add') return;
  if ((await findSigner(change, employeeId))?.ranges.some((range) => range.qualRange === qualRange))
    refuse(`${qualRange} is already listed. Modify its line`, 'qualRange');
  const start = qualRange.replaceAll('*', '');
  if (!(await searchQuals(change, start)).some(({ qual }) => qual.startsWith(start)))
    refuse(`No qual matches ${qualRange}`, 'qualRange');
}

/** Adds or changes a signer. A null `pin` keeps the one on file. */
export async function maintainSigner(
  change: Change,
  employeeId: string,
  pin: string | null,
  entries: readonly RangeEntry[],
): Promise<void> {
  requireRole(change.actor, COORDINATORS);
  const kept = entries.filter(({ action }) => action !== 'purge');
  for (const entry of kept) {
    await checkEntry(change, employeeId, entry);
    await storeSigner(change, { ...entry, employeeId, pin });
  }
  if (pin && kept.length === 0) await storeIdentity(change, employeeId, { pin });
  // Last, so that replacing a signer's only range does not lose the PIN.
  await purgeRanges(
    change,
    employeeId,
    entries.filter(({ action }) => action === 'purge'),
  );
}
