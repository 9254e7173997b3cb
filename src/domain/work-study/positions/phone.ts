import { refuse } from '#values/refusal';
import type { Context } from '../../site/context.ts';
import { areaCode, phonePrefix } from '../settings.ts';

/** Ten digits from an extension, a local number or a whole one. Null when the text is none of these. */
export function phoneIn(context: Context, text: string): string | null {
  const figures = text.replace(/[-+(). ]|^(ext|x)/gi, '').replace(/^1(?=\d{10}$)/, '');
  if (!/^(\d{4}|\d{7}|\d{10})$/.test(figures)) return null;
  return (context.setting(areaCode) + context.setting(phonePrefix)).slice(0, 10 - figures.length) + figures;
}

export function requirePhone(context: Context, typed: string): string {
  return phoneIn(context, typed) ?? refuse('Enter a phone of 4, 7 or 10 digits', 'phone');
}

/** `(213) 555-0100` */
export const formatPhone = (phone: string): string =>
  `(${phone.slice(0, 3)}) ${phone.slice(3, 6)}-${phone.slice(6)}`;
