import { qualScopeType } from '#domain/astra/rosters/review';
import { field } from '#forms/kit';
import { payClassField, periodField, qualField } from '../../fields.ts';

export const scopeField = field('Campus or qual', qualScopeType, {
  carry: qualField.carry,
  initial: qualField.initial,
  search: qualField.search,
});

export const ROSTER_REQUEST = {
  keys: { payClass: payClassField, scope: scopeField, period: periodField },
  notes: 'Enter a qual, a division, a campus letter or number, or A for all.',
};
