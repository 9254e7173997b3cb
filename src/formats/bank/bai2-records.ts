import { refuse } from '#values/refusal';

/** A record with its continuations. */
export interface Bai2Record {
  readonly code: string;
  readonly line: number;
  /** Those after the code. Text that holds commas spans several. */
  readonly fields: string[];
  /** How many records the trailers count it as. */
  count: number;
}

const CODE = /^(0[123]|16|49|9[89]|88)[,:]/;
// Several records may share a line. Text may hold a slash too, so what follows it must look like a record.
const NEXT_AFTER_TEXT = /\/ {0,200}(?=16,\d{3},|88,|(?:49|98|99),[-+]?\d{0,20},\d)/g;
const NEXT_RECORD = /\/ {0,200}(?=(?:0[123]|16|49|9[89]|88),)/g;
const RECORD_LENGTH = /^01,(?:[^,/]{0,80},){5}(\d{2,3}),/;

export const isBai2 = (start: string): boolean =>
  /^\s*01,[^,\n]*,[^,\n]*,(?:\d\d)?\d{6},[^\n]*?(?:,[23] *(?:\/|\n|$)|\/\s*(?:02|88|99),)/.test(start);

/** A mainframe may send records of one length with nothing between them. */
function linesOf(text: string): string[] {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const length = Number(RECORD_LENGTH.exec(text)?.[1] ?? 80);
  const blocked = lines.length === 1 && text.startsWith(' 02,', length - 1);
  return blocked ? (text.match(new RegExp(`.{1,${length}}`, 'g')) ?? []) : lines;
}

/** A closing slash stands for the comma before a continuation's first field, and so does a closing comma. */
function fieldsOf(body: string): string[] {
  // A spreadsheet that saved the file padded its lines with commas.
  const ended = body.trimEnd().replace(/\/,+$/, '/');
  return (/[/,]$/.test(ended) ? ended.slice(0, -1) : ended).split(',');
}

function append(record: Bai2Record, body: string): void {
  for (const field of fieldsOf(body)) record.fields.push(field);
}

export function bai2Records(text: string): Bai2Record[] {
  const records: Bai2Record[] = [];
  for (const [index, whole] of linesOf(text).entries()) {
    const line = index + 1;
    const content = whole.trim();
    for (let start = 0; start < content.length;) {
      const code = CODE.exec(content.slice(start, start + 3))?.[1];
      const last = records.at(-1);
      const continues = code === undefined || code === '88';
      const next = (continues ? last?.code : code) === '16' ? NEXT_AFTER_TEXT : NEXT_RECORD;
      next.lastIndex = start;
      const found = next.exec(content);
      const body = content.slice(code ? start + 3 : start, found ? found.index + 1 : undefined);
      start = found ? next.lastIndex : content.length;

      if (!continues) records.push({ code, line, fields: fieldsOf(body), count: 1 });
      // A line break inside a detail's text leaves a line without a code, which no trailer counts.
      else if (last && (code || last.code === '16')) {
        append(last, body);
        if (code) last.count += 1;
      } else refuse(`Line ${line} does not begin with a BAI2 record code`);
    }
  }
  return records;
}
