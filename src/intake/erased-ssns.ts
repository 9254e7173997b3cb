import { basename, dirname } from 'node:path';
import { SYSTEM } from '#domain/access/actor';
import { eraseAgain, erasedStudentIds } from '#domain/saas/corrections/ssn-erasure';
import type { Site } from '#domain/site/context';
import { Folder } from '#machine/folder';
import { Refusal, refusalOf } from '#values/refusal';
import { readTable } from './import-file.ts';
import { kindNamed } from './registry.ts';
import { textOf } from './table/table.ts';

async function ssnsOf(path: string, studentIds: ReadonlySet<string>): Promise<string[]> {
  const [{ fields }, { batches }] = await readTable(kindNamed('corps-students'), path, {});
  const ssns = new Set<string>();
  for (const batch of batches) {
    for (const { cells } of batch) {
      const digitsOf = (column: string): string =>
        textOf(cells[fields.findIndex(({ name }) => name === column)] ?? '').replace(/\.0+$|\D/g, '');
      if (studentIds.has(digitsOf('studentId').padStart(7, '0'))) ssns.add(digitsOf('ssn'));
    }
  }
  return [...ssns].filter((ssn) => /^\d{7,9}$/.test(ssn)).map((ssn) => ssn.padStart(9, '0'));
}

/** A center may keep sending an enrollment in error. Its SSN is not stored, so the student's id finds it in the file. */
export async function blankErasedSsns(site: Site, path: string): Promise<void> {
  const context = await site.read(SYSTEM);
  const erased = await erasedStudentIds(context);
  if (erased.size === 0) return;
  const ssns = await ssnsOf(path, erased).catch(refusalOf);
  await eraseAgain(context, new Folder(dirname(path)), basename(path), ssns instanceof Refusal ? [] : ssns);
}
