import { figuredRun, type Run } from '#domain/saas/runs/runs';
import type { Context } from '#domain/site/context';
import { type Cents, signedMoneyType } from '#values/hundredths';
import { wholeNumber } from '#values/value-type';
import { type Column, column } from '../../../columns.ts';
import type { ExportOptions } from '../../../kind.ts';

export const run = column.amount(wholeNumber(1, 999_999_999), '1');
export const money = (sample: string, about?: string): Column<Cents> =>
  column.amount(signedMoneyType, sample, about ? { about } : undefined);

/** The rows of the run that `--run` names, or of the latest that has been figured. */
export function ofRun<Row>(
  rowsOf: (context: Context, chosen: Run) => Promise<readonly Row[]>,
): (context: Context, options: ExportOptions) => Promise<(Row & { run: number })[]> {
  return async (context, options) => {
    const chosen = await figuredRun(context, options.run);
    return chosen ? (await rowsOf(context, chosen)).map((row) => ({ ...row, run: chosen.id })) : [];
  };
}
