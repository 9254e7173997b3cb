import { refuse } from '#values/refusal';
import type { ValueType } from '#values/value-type';

/** Something a site may change. Each is exported from a `settings.ts` in the domain, and so joins the one list. */
export interface Setting<T> {
  readonly name: string;
  readonly about: string;
  readonly type: Pick<ValueType<NonNullable<T>>, 'width' | 'parse' | 'format'>;
  /** Null where no default would be right; work that needs such a setting names it. */
  readonly fallback: T;
}

export function setting<T>(name: string, type: ValueType<T>, fallback: string, about: string): Setting<T> {
  return { name, about, type: type as ValueType<NonNullable<T>>, fallback: type.parse(fallback) };
}

export function optionalSetting<T>(
  name: string,
  type: ValueType<NonNullable<T>>,
  about: string,
): Setting<T | null> {
  return { name, about, type, fallback: null };
}

export function requireSetting<T>(
  context: { setting<V>(asked: Setting<V>): V },
  wanted: Setting<T | null>,
): T {
  const { name } = wanted;
  return context.setting(wanted) ?? refuse(`The setting ${name} is not set. Use "greenbar setting set"`);
}
