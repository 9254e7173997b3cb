import { refuse } from '#values/refusal';
import { RecordError, type RecordLayout } from '../fixed-width.ts';
import { type Bytes, type Line, recordLines } from '../record-lines.ts';

/** From one header to its trailer. A file from a servicer may hold several. */
export interface Batch {
  readonly header: Line;
  /** Of every type: those that a reader does not know are passed over. */
  readonly details: readonly Line[];
  readonly trailer: Line;
}

export async function batchesIn(bytes: Bytes, recordLength: number): Promise<Batch[]> {
  const batches: Batch[] = [];
  let open: { header: Line; details: Line[] } | undefined;
  for await (const line of recordLines(bytes, [recordLength])) {
    const code = line.text.slice(0, 2);
    if (line.text.trim() === '') continue;
    if (!/^@[HT\d]$/.test(code)) throw new RecordError('This is not a CommonLine record', line.number, 1);
    if ((code === '@H') === (open !== undefined)) {
      throw new RecordError(`Expected a ${open ? 'trailer before this header' : 'header'}`, line.number, 1);
    }
    if (!open) open = { header: line, details: [] };
    else if (code !== '@T') open.details.push(line);
    else {
      batches.push({ ...open, trailer: line });
      open = undefined;
    }
  }
  if (open) refuse(`Line ${open.header.number}: the header has no trailer, so the file was cut short`);
  return batches;
}

export function readLine<Values>(
  layout: RecordLayout<Values>,
  { text, number }: Line,
): Values & { line: number } {
  return { ...layout.read(text, number), line: number };
}

export const detailsOfType = ({ details }: Batch, code: string): Line[] =>
  details.filter(({ text }) => text.startsWith(code));

/** Refuses at the first of the record's figures that is not what the records add up to. */
export function requireAgreement<Values extends { line: number }>(
  layout: Pick<RecordLayout<never>, 'fields'>,
  record: Values,
  computed: Partial<Values>,
  show: (value: never) => string = String,
): void {
  for (const [name, expected] of Object.entries(computed)) {
    const given = record[name as keyof Values];
    if (given === expected) continue;
    const cause = `It says ${show(given as never)}, and the records give ${show(expected as never)}`;
    throw new RecordError(cause, record.line, layout.fields[name]?.start ?? 1, name);
  }
}
