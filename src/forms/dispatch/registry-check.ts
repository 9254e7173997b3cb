import type { Screen } from '../screen.ts';
import { parentCode, type Registry } from './registry.ts';

const SHORTEST_HELP = 40;

/** Everything wrong with the declared screens, each as `CODE: fault`. */
export function registryProblems({ screens }: Registry): string[] {
  const problemsOf = (screen: Screen): string[] => [
    ...screen.problems(),
    ...(screen.help.trim().length < SHORTEST_HELP ? ['it lacks help'] : []),
    ...(screens.find(({ code }) => code === screen.code) === screen ? [] : ['its code is used twice']),
    ...(screens.some(({ code, menu }) => menu && code === parentCode(screen.code))
      ? []
      : ['no menu leads to it']),
  ];
  return screens.flatMap((screen) => problemsOf(screen).map((problem) => `${screen.code}: ${problem}`));
}
