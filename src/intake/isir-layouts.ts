// A layout is a table, but is taken whole and beside a second file, so it has a reader of its own.
import { createReadStream, statSync } from 'node:fs';
import { checkLayout, type GivenPosition, latestPositions, storeLayout } from '#domain/aid/isirs/new-layout';
import { refusalOf, refuse } from '#values/refusal';
import { aidYearType, formatAidYear } from '#values/sis-term';
import { text, wholeNumber } from '#values/value-type';
import { checkRows } from './check-rows.ts';
import { column, optional } from './columns.ts';
import { readTable } from './import-file.ts';
import { defineExport } from './kind.ts';
import { BadRows, printable, type Problem } from './problems.ts';
import type { LocalFile, Reader } from './receive.ts';

const position = wholeNumber(1, 60_000);

export const isirPositions = defineExport({
  name: 'isir-layouts',
  about: 'Where the latest ISIR layout has each field that Greenbar reads',
  columns: {
    aidYear: optional(column.code(aidYearType, '2028', { about: '2027-28 is 2028' })),
    field: column.text(text(200), 'sai', { aliases: ['name', 'field name'] }),
    start: column.amount(position, '176', { aliases: ['start position', 'from'] }),
    end: column.amount(position, '181', { aliases: ['end position', 'to'] }),
  },
  rows: latestPositions,
});

async function positionsIn({ path, options, remark }: LocalFile): Promise<GivenPosition[]> {
  const kind = { ...isirPositions, key: ['aidYear', 'field', 'start'] };
  const [layout, gathered] = await readTable(kind, path, options);
  for (const warning of [...layout.warnings, ...gathered.warnings]) remark(warning);
  const problems: Problem[] = [];
  const checked = checkRows(
    kind,
    layout,
    gathered,
    options,
    (problem) => void problems.push(problem),
    () => undefined,
  );
  if (problems.length > 0) throw new BadRows(printable(path), problems, true);
  return [...checked].flat().map(({ values }) => values as unknown as GivenPosition);
}

async function take(file: LocalFile): Promise<string> {
  const sample =
    file.options.sample ??
    refuse("Positions are checked on real records. Name a file of the year's ISIRs with --sample");
  if (!statSync(sample, { throwIfNoEntry: false })?.isFile()) refuse(printable(`There is no file ${sample}`));
  const [context, given] = [await file.site.read(file.actor), await positionsIn(file)];
  const checked = await checkLayout(context, given, () => createReadStream(sample)).catch((error: unknown) =>
    refuse(printable(`${file.path} on ${sample}: ${refusalOf(error).message}`)),
  );
  const outcome = await file.store((change) => storeLayout(change, checked));
  for (const warning of checked.warnings) file.remark(warning);
  return [...checked.reading, `Layout of ${formatAidYear(checked.aidYear)} ${outcome}`].join('\n');
}

export const isirLayoutReader: Reader = { kind: isirPositions.name, recognises: () => false, take };
