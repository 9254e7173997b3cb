import type { Selectable } from 'kysely';
import type { AstraPayTables } from '#db/tables/astra-pay';
import { refuse } from '#values/refusal';
import { searchKey } from '#values/text';
import { oneOf, pattern, upperText, type ValueType, wholeNumber } from '#values/value-type';
import { requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { VIEWERS } from '../roles.ts';

export type TaskCode = Selectable<AstraPayTables['taskCodes']>;

/** `A` administrative, paid on top of load; `R` regular, counted toward it. */
export type TaskType = TaskCode['type'];

const dotted = pattern(3, /^\d\.\d$/, 'a task category such as 4.2');

/** `4.2`, or `42`. A spreadsheet turns `5.0` into `5`. */
export const taskCodeType: ValueType<string> = {
  ...dotted,
  parse: (typed) =>
    dotted.parse(typed.replace(/^(\d)[.,]?(\d?)$/, (_, major, minor) => `${major}.${minor || 0}`)),
};
export const LAST_SEQUENCE = 99;
export const sequenceType = wholeNumber(1, LAST_SEQUENCE);
export const taskTypeType = oneOf('A', 'R');
export const taskDescriptionType = upperText(40);

export async function requireTaskCode({ db }: Context, code: string): Promise<TaskCode> {
  const found = await db.selectFrom('taskCodes').selectAll().where('code', '=', code).executeTakeFirst();
  return found ?? refuse(`Task category ${code} not found`, 'taskCode');
}

/** The categories in use that begin with the text or have it in their description. */
export async function searchTaskCodes({ db, actor }: Context, typed: string): Promise<TaskCode[]> {
  requireRole(actor, VIEWERS);
  const wanted = searchKey(typed);
  const codes = await db
    .selectFrom('taskCodes')
    .selectAll()
    .where('active', '=', 1)
    .orderBy('code')
    .execute();
  return codes.filter(
    ({ code, description }) => code.startsWith(wanted) || searchKey(description).includes(wanted),
  );
}
