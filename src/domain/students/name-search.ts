import { type Expression, type SqlBool, sql } from 'kysely';
import { searchKey } from '#values/text';

/** A typed name as names are indexed: `alder,ada` is `ALDER, ADA`. */
export const nameKey = (typed: string): string => searchKey(typed.replace(/\s*,\s*/, ', '));

/** A range and not a `like`, so that an index answers it. */
export function beginsWith(column: string, start: string): Expression<SqlBool> {
  return sql<SqlBool>`(${sql.ref(column)} >= ${start} and ${sql.ref(column)} < ${`${start}\u{10ffff}`})`;
}

/** `ALDER AD` may be the start of a last name, or a last and a first name without their comma. */
export function nameBeginsWith(typed: string): Expression<SqlBool> {
  const key = nameKey(typed);
  if (key.includes(',') || !key.includes(' ')) return beginsWith('searchKey', key);
  const withComma = key.replace(/ (?!.* )/, ', ');
  return sql<SqlBool>`(${beginsWith('searchKey', key)} or ${beginsWith('searchKey', withComma)})`;
}
