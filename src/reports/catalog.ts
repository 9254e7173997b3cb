import { refuse } from '#values/refusal';
import type { Report } from './report.ts';

// A file in a subfolder that has a default export declares a report, or a list of them.
const modules = import.meta.glob<{ default?: Report | readonly Report[] }>('./*/**/*.ts', { eager: true });

export const REPORTS: readonly Report[] = Object.values(modules).flatMap((module) => module.default ?? []);

export function reportCoded(code: string): Report {
  return (
    REPORTS.find((report) => report.codes.includes(code.toUpperCase())) ??
    refuse(`There is no report ${code}. "greenbar report --list" names them`)
  );
}
