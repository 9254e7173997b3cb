// Takes a new year's ISIR positions, once real records have shown them to be right.
import { findRow } from '#db/rows';
import { firstRecord, isirsIn } from '#formats/federal-aid/isir-file';
import {
  columnsAt,
  fieldsLeftOut,
  ISIR_FIELDS,
  type IsirField,
  isirFieldName,
  layoutAt,
  misreadings,
  type Positions,
  positionsIn,
} from '#formats/federal-aid/isir-layout';
import { BUILT_IN_LAYOUTS, versionOf, type YearLayout } from '#formats/federal-aid/isir-record';
import { yearOf } from '#values/day';
import { groupBy } from '#values/groups';
import { attempted, refuse } from '#values/refusal';
import { type AidYear, formatAidYear } from '#values/sis-term';
import { cleanText, counted } from '#values/text';
import { requireRole } from '../../access/actor.ts';
import { recordType, saveRecord } from '../../records/saving.ts';
import { AID_OFFICERS } from '../../records/students.ts';
import type { Change, Context, Outcome } from '../../site/context.ts';
import { pellAmounts } from '../settings.ts';
import { isirLayouts } from './layouts.ts';
import { isirOfRecord } from './transactions.ts';

export interface GivenPosition {
  readonly aidYear?: AidYear | null;
  readonly field: string;
  readonly start: number;
  readonly end: number;
}

interface CheckedLayout extends YearLayout {
  readonly version: string;
  /** What the first record holds, field by field, for a person to compare with the applicant's FAFSA. */
  readonly reading: readonly string[];
  readonly warnings: readonly string[];
}

const RECORDS_CHECKED = 200;
const CONFIDENTIAL: readonly IsirField[] = ['ssn', 'birthDate'];

const squashed = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');
const FIELDS_BY_NAME = new Map(ISIR_FIELDS.map((field) => [squashed(field), field]));
const listed = (fields: readonly IsirField[]): string => fields.map(isirFieldName).join(', ');

/** Rows of fields that Greenbar does not read are passed over. The colleges may have a row each. */
function positionsOf(rows: readonly GivenPosition[]): Positions {
  const named = groupBy(rows, ({ field }) =>
    FIELDS_BY_NAME.get(squashed(field).replace(/^college\d+$/, 'colleges')),
  );
  return Object.fromEntries(
    [...named].flatMap(([field, own]) => {
      if (!field) return [];
      const [first, ...rest] = own.sort((one, other) => one.start - other.start);
      if (rest.some(({ start }, index) => field !== 'colleges' || start - 1 !== own[index]?.end))
        refuse(`${isirFieldName(field)} is given more than one place`);
      return [[field, [first.start, (rest.at(-1) ?? first).end]]];
    }),
  );
}

/** The year that ends in the record's first digit, from four years back to five ahead. */
function aidYearOf(record: string, { now }: Context): AidYear {
  const earliest = yearOf(now.day) - 4;
  return (earliest + ((Number(record[0]) + 10 - (earliest % 10)) % 10)) as AidYear;
}

function readingOf(record: string, positions: Positions): string[] {
  return ISIR_FIELDS.flatMap((field) => {
    const place = positions[field];
    if (!place) return [];
    const value = cleanText(columnsAt(record, place));
    const shown = CONFIDENTIAL.includes(field) ? value.slice(-4).padStart(value.length, '*') : value;
    return `  ${isirFieldName(field).padEnd(30)}${place.join('-').padEnd(11)}${shown}`.trimEnd();
  });
}

async function sampleRecords(sample: AsyncIterable<Buffer>, candidate: YearLayout): Promise<string[]> {
  const records: string[] = [];
  for await (const { text, line } of isirsIn(sample, () => undefined, [candidate])) {
    const faults = misreadings(text, positionsIn(candidate.layout));
    if (faults.length > 0) refuse(`Line ${line}: ${faults.join('; ')}`);
    if (records.push(text) === RECORDS_CHECKED) break;
  }
  return records;
}

function warningsOn(
  context: Context,
  aidYear: AidYear,
  positions: Positions,
  records: readonly string[],
): string[] {
  const leftOut = fieldsLeftOut(positions);
  const blank = ISIR_FIELDS.filter((field) => {
    const place = positions[field];
    return place && records.every((record) => /^0*$/.test(columnsAt(record, place)));
  });
  return [
    leftOut.length > 0 && `These have no position, and will read as blank: ${listed(leftOut)}`,
    blank.length > 0 &&
      `These are blank or zero throughout the sample, so it does not prove their positions: ${listed(blank)}`,
    !context.setting(pellAmounts).has(aidYear) &&
      `Pell needs the maximum and minimum of ${aidYear} in the setting ${pellAmounts.name}`,
  ].filter((warning) => warning !== false);
}

/** The sample says which year and version the positions are for. */
export async function checkLayout(
  context: Context,
  given: readonly GivenPosition[],
  sample: () => AsyncIterable<Buffer>,
): Promise<CheckedLayout> {
  requireRole(context.actor, AID_OFFICERS);
  const first = await firstRecord(sample());
  const aidYear = aidYearOf(first, context);
  const year = formatAidYear(aidYear);
  const rows = given.filter((row) => (row.aidYear ?? aidYear) === aidYear);
  if (rows.length === 0) refuse(`The sample is of ${year}, and no row is for aid year ${aidYear}`);
  const positions = positionsOf(rows);
  const layout = layoutAt(
    positions,
    rows.reduce((length, { end }) => Math.max(length, end), first.length),
  );
  const candidate = { aidYear, version: versionOf(first, layout), layout };
  const isBuiltIn = BUILT_IN_LAYOUTS.some(
    (each) => each.aidYear === aidYear && [null, versionOf(first, each.layout)].includes(each.version),
  );
  if (isBuiltIn) refuse(`The sample is of ${year}, in a layout that Greenbar already has`);
  const records = await sampleRecords(sample(), candidate);
  const heading = `Checked on ${counted(records.length, 'ISIR')} of ${year}. The first reads:`;
  const reading = [heading, ...readingOf(records[0] ?? first, positions)];
  return { ...candidate, reading, warnings: warningsOn(context, aidYear, positions, records) };
}

const LAYOUT = recordType('isirLayouts', {
  key: ['aidYear', 'version'],
  name: ({ aidYear, version }) => `ISIR layout ${formatAidYear(aidYear)} ${version}`.trim(),
  columns: {},
  detail(row, stored) {
    if (!stored) return `${row.length} columns`;
    const [before, after] = [stored, row].map(({ positions }) => JSON.parse(positions) as Positions);
    const changes = ISIR_FIELDS.map(
      (field) =>
        [field, before?.[field]?.join('-') ?? '(none)', after?.[field]?.join('-') ?? '(none)'] as const,
    );
    const moved = changes
      .filter(([, was, is]) => was !== is)
      .map(([field, was, is]) => `${field} ${was} -> ${is}`);
    return [`${row.length} columns`, ...moved].join(', ');
  },
});

const ISIRS_AT_ONCE = 1000;
/** The fields that were stored beside each ISIR when it was staged, and by which it was matched to a student. */
const KEPT = [
  'transactionUuid',
  'personUuid',
  'transactionNumber',
  'processedDate',
  'sai',
  'ssn',
  'birthDate',
  'lastName',
  'firstName',
] as const;

async function requireSameApplicants({ db }: Change, aidYear: AidYear): Promise<void> {
  const layouts = await isirLayouts(db);
  const held = db
    .selectFrom('isirs')
    .innerJoin('isirRecords', 'isirId', 'id')
    .select([...KEPT, 'id', 'deflated'])
    .where('aidYear', '=', aidYear);
  for (let after: number | undefined = 0; after !== undefined;) {
    const rows = await held.where('id', '>', after).orderBy('id').limit(ISIRS_AT_ONCE).execute();
    for (const row of rows) {
      const isir = attempted(() => isirOfRecord(row.deflated, layouts));
      const moved = KEPT.filter((field) => isir?.[field] !== row[field]);
      if (moved.length > 0)
        refuse(
          `ISIR ${row.transactionUuid} is on file, and these positions would ${isir ? `change its ${listed(moved)}` : 'not read it'}`,
        );
    }
    after = rows.at(-1)?.id as number | undefined;
  }
}

/** A layout that is put right also applies to the ISIRs on file, from the next build of Pell on. */
export async function storeLayout(
  change: Change,
  { aidYear, version, layout }: CheckedLayout,
): Promise<Outcome> {
  requireRole(change.actor, AID_OFFICERS);
  const stored = await findRow(change.db, 'isirLayouts', { aidYear, version });
  const row = { aidYear, version, length: layout.length, positions: JSON.stringify(positionsIn(layout)) };
  const outcome = await saveRecord(change, LAYOUT, { stored, row });
  if (outcome !== 'unchanged') await requireSameApplicants(change, aidYear);
  return outcome;
}

/** The positions of the latest layout, from which the next year's are written. */
export async function latestPositions({ db, actor }: Context): Promise<GivenPosition[]> {
  requireRole(actor, AID_OFFICERS);
  return (await isirLayouts(db)).slice(-1).flatMap(({ aidYear, layout }) =>
    Object.entries(layout.fields)
      .map(([field, { start, end }]) => ({ aidYear, field: isirFieldName(field), start, end }))
      .sort((first, second) => first.start - second.start),
  );
}
