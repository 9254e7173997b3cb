import { findRowsBy } from '#db/rows';
import { smallQuery } from '#db/statements';
import { refuse } from '#values/refusal';
import { searchKey } from '#values/text';
import { requireQual, requireRole } from '../../access/actor.ts';
import { forOne, type Given, merged, recordType, saveRecords } from '../../records/saving.ts';
import { EVERYTHING, nameOrCode } from '../../records/search.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { RECORD_KEEPERS, VIEWERS } from '../roles.ts';
import type { Qual } from './types.ts';

const qualByCode = smallQuery((db, qual: string) =>
  db.selectFrom('quals').selectAll().where('qual', '=', qual),
);

export async function findQual({ db }: Context, qual: string): Promise<Qual | undefined> {
  return (await qualByCode(db, qual))[0];
}

const refuseUnknown = (qual: string, field: string): never => refuse(`Qual ${qual} not found`, field);

export async function requireKnownQual(context: Context, qual: string, field = 'qual'): Promise<Qual> {
  return (await findQual(context, qual)) ?? refuseUnknown(qual, field);
}

/** For some hundreds of quals: a function that requires one of them to be known, and needs no query. */
export async function knownQuals(
  context: Context,
  quals: readonly string[],
): Promise<(qual: string, field?: string) => Qual> {
  const onFile = await findRowsBy(context.db, 'quals', 'qual', quals);
  return (qual, field = 'qual') => onFile.get(qual) ?? refuseUnknown(qual, field);
}

/** Quals that begin with the text or have it in their name. */
export function searchQuals({ db, actor }: Context, typed = '', slice = EVERYTHING): Promise<Qual[]> {
  requireRole(actor, VIEWERS);
  return db
    .selectFrom('quals')
    .selectAll()
    .where(nameOrCode(typed, 'qual'))
    .orderBy('qual')
    .limit(slice.limit)
    .offset(slice.offset)
    .execute();
}

/** The campus numbers meant by three digits or by a letter: those of the quals that begin with it. */
export async function campusNumbers({ db }: Context, campus: string): Promise<string[]> {
  if (campus.length > 1) return [campus];
  const rows = await db
    .selectFrom('quals')
    .select('campus')
    .distinct()
    .where('qual', '>=', `${campus}00000`)
    .where('qual', '<=', `${campus}ZZZZZ`)
    .orderBy('campus')
    .execute();
  if (rows.length === 0) refuse(`No campus has the letter ${campus}`, 'campus');
  return rows.map((row) => row.campus);
}

type GivenQual = Given<Qual, 'qual' | 'name' | 'campus', 'searchKey'>;

const QUAL = recordType('quals', {
  key: ['qual'],
  name: ({ qual }) => `qual ${qual}`,
  columns: { searchKey: 'derived' },
});

/** For a screen on which an existing qual must not be overwritten unseen. */
export async function addQual(change: Change, given: GivenQual): Promise<void> {
  if (await findQual(change, given.qual)) refuse(`Qual ${given.qual} is already on file`, 'qual');
  await storeQual(change, given);
}

export async function storeQuals(change: Change, quals: readonly GivenQual[]): Promise<Outcome[]> {
  requireRole(change.actor, RECORD_KEEPERS);
  const onFile = await findRowsBy(
    change.db,
    'quals',
    'qual',
    quals.map(({ qual }) => qual),
  );
  const rows = quals.map((given) => {
    const { qual, name, campus } = given;
    requireQual(change.actor, qual);
    const stored = onFile.get(qual);
    const { signatures } = merged<Pick<Qual, 'signatures'>>({ signatures: 1 }, stored, given);
    return { stored, row: { signatures, qual, name, campus, searchKey: searchKey(name) } };
  });
  return saveRecords(change, QUAL, rows);
}

export const storeQual = forOne(storeQuals);
