import { refuse } from '#values/refusal';
import type { Screen, Visit } from '../screen.ts';
import { pick } from './pick-window.ts';

/**
 * The screen that a command names, or that the operator picks from those with its words in their titles.
 * A command begun in the Code field fills it and runs on, so `inCode` is tried as its start.
 */
export async function screenForCommand(
  visit: Visit,
  command: string,
  inCode: string,
): Promise<Screen | undefined> {
  const { directory } = visit;
  const whole = inCode + command;
  const named = directory.resolve(whole) ?? directory.resolve(command);
  if (named) return named;
  const words =
    [whole, command].find((each) => directory.titled(each).length > 0) ??
    refuse(`No screen has the code or title ${whole}`, 'direct');
  const matches = directory.titled(words).map(({ code, title }) => ({ value: code, label: title }));
  const chosen = await pick(visit, { title: `Screens for ${words}` }, () => Promise.resolve(matches));
  return chosen === null ? undefined : directory.resolve(chosen.value);
}
