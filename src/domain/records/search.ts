import { type Expression, type SqlBool, sql } from 'kysely';
import { searchKey } from '#values/text';
import type { Slice } from '../site/context.ts';

export const EVERYTHING: Slice = { offset: 0, limit: Number.MAX_SAFE_INTEGER };

const literal = (text: string): string => text.replace(/[!%_]/g, '!$&');

function like(column: string, form: string): Expression<SqlBool> {
  return sql<SqlBool>`${sql.ref(column)} like ${form} escape '!'`;
}

export const startsWith = (column: string, typed: string): Expression<SqlBool> =>
  like(column, `${literal(searchKey(typed))}%`);

/** The typed words occur in this order, whatever lies between them: `dvorak lu` finds `DVORAK, LUKASZ`. */
export const hasWords = (column: string, typed: string): Expression<SqlBool> =>
  like(column, `%${literal(searchKey(typed)).replace(/[ ,]+/g, '%')}%`);
