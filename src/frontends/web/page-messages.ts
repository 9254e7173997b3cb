// Reads what a page sends. Nothing in it is trusted.
import type { Attention, AttentionKey } from '#terminal/conversation';
import type { Address, Display } from '#terminal/display';
import { displayable } from '#values/text';
import type { KeyMessage, PageMessage } from './protocol.ts';

const ATTENTION_KEY = /^(Enter|Clear|PA[1-3]|PF([1-9]|1\d|2[0-4]))$/;

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && Number(value) >= 0;
const isKey = (value: unknown): value is AttentionKey =>
  typeof value === 'string' && ATTENTION_KEY.test(value);
const isField = (value: unknown): value is [Address, string] =>
  Array.isArray(value) && value.length === 2 && isCount(value[0]) && typeof value[1] === 'string';

function propertiesIn(json: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(json) as object) };
  } catch {
    return {};
  }
}

/** Undefined for anything that Greenbar's page would not send. */
export function readPageMessage(json: string): PageMessage | undefined {
  const { type, session, turn, key, cursor, fields } = propertiesIn(json);
  if (type === 'hello' && (session === undefined || typeof session === 'string')) return { type, session };
  if (type === 'cancel') return { type };
  if (type !== 'key' || !isCount(turn) || !isKey(key) || !isCount(cursor)) return undefined;
  return Array.isArray(fields) && fields.every(isField) ? { type, turn, key, cursor, fields } : undefined;
}

/** Undefined unless a keyboard could have typed it on `display`. */
export function attentionOn(display: Display, { key, cursor, fields }: KeyMessage): Attention | undefined {
  const fits = ([at, text]: readonly [Address, string]): boolean =>
    displayable(text) === text &&
    display.spans.some((span) => span.input && span.at === at && text.length <= span.width);
  return cursor < display.text.length && fields.every(fits)
    ? { key, cursor, fields: new Map(fields) }
    : undefined;
}
