import { nameKey } from '#domain/students/name-search';
import type { Found } from '#forms/kit';

export function namesFound(typed: string, choices: Found['choices']): Found {
  const [match, another] = choices.filter(
    ({ value, label }) => nameKey(label) === nameKey(typed) || value === typed,
  );
  return { choices, exact: another ? undefined : match?.value };
}
