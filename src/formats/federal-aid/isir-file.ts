import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { RecordError } from '../fixed-width.ts';
import { type Bytes, firstLines, type RecordLine, recordLines } from '../record-lines.ts';
import {
  BUILT_IN_LAYOUTS,
  hasIsirLayout,
  type Isir,
  layoutOfIsir,
  lifetimeUsed,
  readIsir,
  unknownYear,
  type YearLayout,
} from './isir-record.ts';
import { aidYearOfClass, isEnvelopeLine, readEnvelopeLine } from './saig.ts';

export interface IsirInFile {
  readonly line: number;
  /** The whole record, with the fields that Greenbar does not read. */
  readonly text: string;
  readonly isir: Isir;
}

type Remark = (text: string) => void;

const ISIR_CLASS = /^I[DGS][A-Z]{2}\d\dOP$/;
/** Every processed record has comments, flags or match results from here on, even without its trailing blanks. */
const SHORTEST_RECORD = 3889;
/** The columns up to the SSN, which a record must fill and a file's lead record leaves blank. */
const IDENTIFYING_COLUMNS = 354;
const TITLE_COLUMNS = 50;

/** A lead record is blank, but perhaps for the year in column 1 and the version flag in column 193. */
const isBlank = (text: string): boolean =>
  (text.slice(0, 192).replace(/^\d/, '') + text.slice(193, IDENTIFYING_COLUMNS)).trim() === '';

/**
 * A file that answers a request begins with its title in columns 1 to 50. An ISIR that was cut short must not pass for
 * one.
 */
const isRequestTitle = (text: string): boolean =>
  text.slice(TITLE_COLUMNS, 192).trim() + text.slice(193).trim() === '' &&
  !/^\d( {36})?[\da-f]{8}-/i.test(text);

/** The first line that holds an applicant, whatever its layout. */
export async function firstRecord(bytes: Bytes): Promise<string> {
  for await (const { text } of recordLines(bytes, []))
    if (/^\d/.test(text) && !isBlank(text) && !isRequestTitle(text)) return text;
  return refuse('The file holds no ISIR');
}

/** Also true of a year that has no layout, so that such a file is refused by name and not left lying. */
export function looksLikeIsirs(head: string): boolean {
  return firstLines(head).some((text) =>
    isEnvelopeLine(text)
      ? ISIR_CLASS.test(readEnvelopeLine(text).messageClass)
      : /^\d(?:[\da-f]{8}-[\da-f-]{27}){3}/i.test(text) ||
        (text.length >= SHORTEST_RECORD && /^\d[\w -]{108}[\d ]{2}[DIXYZ ]/.test(text)),
  );
}

/** A last line that stops among blanks was broken off, unless the record before it is as short. */
function requireWhole(
  { number, text, ended }: RecordLine,
  layouts: readonly YearLayout[],
  lengthBefore = Infinity,
): void {
  const { length, fields } = layoutOfIsir(text, number, layouts);
  const brokenOff = !ended && text.length < Math.min(length, lengthBefore) && text.endsWith(' ');
  if (text.length >= (fields.commentCodes?.start ?? length) && !brokenOff) return;
  throw new RecordError(`The record is cut short: an ISIR has ${length} characters`, number, text.length + 1);
}

/** A batch of the envelope, as far as it has been read. */
interface Batch {
  /** Null for records that have no header. */
  readonly headerLine: number | null;
  records: number;
}

function remarkIfOpen({ headerLine }: Batch, remark: Remark): void {
  if (headerLine !== null)
    remark(`Line ${headerLine}: the batch has no trailer, so ISIRs may be missing from its end`);
}

/** Gives the batch that follows a line of the envelope, and remarks on one that is not all there. */
function batchAfter(
  { number, text }: RecordLine,
  batch: Batch,
  remark: Remark,
  layouts: readonly YearLayout[],
): Batch {
  const { kind, messageClass, count } = readEnvelopeLine(text);
  const aidYear = aidYearOfClass(messageClass);
  if (aidYear && ISIR_CLASS.test(messageClass) && !hasIsirLayout(aidYear, layouts))
    throw new RecordError(
      unknownYear(aidYear, layouts),
      number,
      text.indexOf(messageClass) + 1,
      'messageClass',
    );
  if (kind === 'other') return batch;
  if (kind === 'header') remarkIfOpen(batch, remark);
  if (count !== null && count !== batch.records)
    remark(
      `Line ${number}: the trailer counts ${counted(count, 'ISIR')}, and the batch holds ${batch.records}`,
    );
  return { headerLine: kind === 'header' ? number : null, records: 0 };
}

/** The transactions of a file, one at a time. A fault is thrown when its line is reached. */
export async function* isirsIn(
  bytes: Bytes,
  remark: Remark,
  layouts = BUILT_IN_LAYOUTS,
): AsyncGenerator<IsirInFile> {
  let batch: Batch = { headerLine: null, records: 0 };
  let isEmpty = true;
  let lengthBefore: number | undefined;
  let mayBeTitle = true;
  let shortTitle: RecordLine | undefined;
  let hasIsirs = false;
  for await (const line of recordLines(
    bytes,
    layouts.map(({ layout }) => layout.length),
  )) {
    const { number, text } = line;
    isEmpty = false;
    if (isEnvelopeLine(text)) {
      batch = batchAfter(line, batch, remark, layouts);
      mayBeTitle = true;
    } else if (!isBlank(text)) {
      // A title of full length may also stand where two files were joined.
      const isTitle = (mayBeTitle || text.length >= SHORTEST_RECORD) && isRequestTitle(text);
      mayBeTitle = false;
      if (isTitle) {
        if (text.length < SHORTEST_RECORD) shortTitle = line;
        continue;
      }
      hasIsirs = true;
      requireWhole(line, layouts, lengthBefore);
      if (text.endsWith(' ')) lengthBefore = text.length;
      const isir = readIsir(text, number, layouts);
      if (lifetimeUsed(isir) === null) {
        const column = layoutOfIsir(text, number, layouts).fields.pellLifetimeUsed?.start ?? 0;
        const cause = 'Expected digits. Pell waits until the figure is typed on FAO.U.PELL';
        remark(new RecordError(cause, number, column, 'pellLifetimeUsed').message);
      }
      batch.records += 1;
      yield { line: number, text, isir };
    }
  }
  if (isEmpty) refuse('The file is empty');
  // A short line with no ISIR after it is some other file.
  if (shortTitle && !hasIsirs) requireWhole(shortTitle, layouts);
  remarkIfOpen(batch, remark);
}
