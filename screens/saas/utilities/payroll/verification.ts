import { stagedRun } from '#domain/saas/runs/review';
import type { Visit } from '#forms/kit';
import {
  cashPage,
  centerChangesPage,
  deductionsPage,
  earningsPage,
  taxPage,
  totalsPage,
} from './center-pages.ts';
import { TURN } from './page.ts';
import { exceptionsPage, spotCheckPage, studentChangesPage } from './student-pages.ts';

const PAGES = [
  exceptionsPage,
  spotCheckPage,
  earningsPage,
  deductionsPage,
  taxPage,
  cashPage,
  centerChangesPage,
  studentChangesPage,
  totalsPage,
];

/** Leads through the current run's pages, until one is left by anything but PF5 or PF6. */
export async function review(visit: Visit): Promise<void> {
  const { run } = await stagedRun(visit.context);
  const pages = PAGES.filter((page) => page !== cashPage || run.type === 'regular');
  for (let at = 0, page = pages[0]; page; page = pages[at]) {
    visit.carried.delete(TURN);
    await visit.open(page);
    at += Number(visit.carried.get(TURN) ?? Infinity);
  }
}
