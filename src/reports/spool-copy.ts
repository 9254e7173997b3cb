import type { SpoolFormat } from '#db/tables/site';
import { withStubs } from '#domain/saas/checks/batches/contents';
import { spooledChecks, whyUnprintable } from '#domain/saas/checks/batches/reprint';
import { listedChecks } from '#domain/saas/checks/checks-by-date';
import type { Context } from '#domain/site/context';
import type { SpoolFile } from '#domain/spool/spool-files';
import type { FileParts } from '#machine/whole-file';
import { contentAs } from '#spool/print';
import { checksPdf } from './saas/check-form.ts';

/** A spool file for someone to keep. A check in it that may not be printed again is marked as void. */
export async function copyOf(context: Context, file: SpoolFile, format: SpoolFormat): Promise<FileParts> {
  const checks = format === 'pdf' ? await spooledChecks(context, file) : [];
  const barred = checks.filter((check) => whyUnprintable(context, check) !== null);
  if (barred.length === 0) return contentAs(context, file, format);
  const numbers = checks.map(({ number }) => number);
  const listed = await listedChecks(context).where('number', 'in', numbers).orderBy('number').execute();
  const voided = new Set(barred.map(({ number }) => number));
  return [await checksPdf(context, await withStubs(context, listed), false, voided)];
}
