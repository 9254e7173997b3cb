import type { Row } from '#db/rows';
import type { AstraRecordTables } from '#db/tables/astra-records';
import { refuse } from '#values/refusal';
import { digits, oneOf, pattern, text, upperText, type ValueType, wholeNumber } from '#values/value-type';

export type Qual = AstraRecordTables['quals'];
export type Employee = AstraRecordTables['employees'];
export type Rpa = Row<'rpas'>;
export type PayPeriod = AstraRecordTables['payPeriods'];
export type Class = Row<'classes'>;
export type SignerRange = AstraRecordTables['signerRanges'];

/** Of a roster or an RPA: `P1` part-time and staff, `L1` overload. */
export type RosterClass = Rpa['payClass'];
export type SigningLevel = NonNullable<SignerRange['p1Level']>;

const squeezed = (typed: string): string => typed.toUpperCase().replace(/[\s./_-]/g, '');

/** A choice that people spell in several ways, whatever their case, spacing and punctuation. */
function spelled<const Choice extends string>(spellings: Record<Choice, string>): ValueType<Choice> {
  const choices = Object.keys(spellings) as Choice[];
  const exact = oneOf(...choices);
  const meanings = new Map(
    choices.flatMap((choice) =>
      [choice, ...spellings[choice].split('|')].map((spelling) => [squeezed(spelling), choice] as const),
    ),
  );
  return { ...exact, parse: (typed) => meanings.get(squeezed(typed)) ?? exact.parse(typed) };
}

function without(separators: RegExp, type: ValueType<string>): ValueType<string> {
  return { ...type, parse: (typed) => type.parse(typed.replace(separators, '')) };
}

export const qualType = pattern(6, /^[A-Z\d]{6}$/, 'a qual of 6 letters and digits');
export const employeeIdType = without(/[- ]/g, pattern(9, /^[A-Z\d]{9}$/, 'an employee id of 9 characters'));
export const campusType = pattern(3, /^(\d{3}|[A-Z])$/, 'a campus as its 3 digits or its letter');
export const campusNumberType = digits(3);
export const referenceType = digits(6);
export const glCodeType = digits(5);
export const pinType = pattern(4, /^[A-Z\d]{4}$/, 'a PIN of 4 letters or digits');

export const formatEmployeeId = (id: string): string => `${id.slice(0, 3)}-${id.slice(3, 5)}-${id.slice(5)}`;

/** `W1315F`, a division `W1315*` or a campus `W*****`. Missing stars are filled in. */
export const qualRangeType: ValueType<string> = {
  width: 6,
  parse(typed) {
    const range = typed.endsWith('*') ? typed.toUpperCase().padEnd(6, '*') : typed.toUpperCase();
    return range.length === 6 && /^[A-Z\d]*\**$/.test(range)
      ? range
      : refuse('Enter a qual, a division such as B1000* or a campus such as B*****');
  },
  format: (range) => range,
};

export const nameType = text(60);
export const titleType = text(100);
export const courseType = upperText(16);
export const phoneType = text(30);
export const roomType = text(30);
export const crossListType = upperText(15);
export const positionType = upperText(12);
export const seatsType = wholeNumber(0, 9999);
export const signaturesType = wholeNumber(1, 2) as ValueType<Qual['signatures']>;

export const employeeClassType = oneOf('J1', 'P1', 'A1', 'C1', 'M1');
export const rosterClassType = spelled({ P1: 'P1R|part-time', L1: 'L1R|overload' });
export const contractType = spelled({
  'F/S/SUMA': 'F/S/SU-A|fall/spring/summer A',
  'F/S/SUMB': 'F/S/SU-B|fall/spring/summer B',
  FLEXIBLE: 'flex',
});
export const employeeStatusType = spelled({
  active: 'A|Y|yes|current',
  inactive: 'I|N|no|T|terminated|separated|retired',
});
export const classStatusType = spelled({
  open: 'O|A|active|scheduled',
  // A lone C could mean closed or cancelled, and only one of them stops assignments.
  closed: 'full|clsd',
  cancelled: 'X|canceled|cancel|canc|cncl|cxl',
});
export const signerStatusType = spelled({ active: 'A', disabled: 'D|I|inactive' });
export const authorityType = spelled({ P: 'primary|prim', A: 'alternate|alt' });
export const signingLevelType = spelled({
  '1': 'level 1|1st|first',
  '2': 'level 2|2nd|second',
  both: 'B|12|21|1,2|1;2|1+2|1&2|1 and 2',
});

export const GL_CODES = {
  courseInLoad: '52001',
  taskInLoad: '52002',
  overload: '52100',
  administrative: '53100',
  partTime: '56000',
} as const;

export const PART_TIME_PAY = { payClass: 'P1', glCode: GL_CODES.partTime } as const;

const WEEK = 'MTWRFSU';
// Longest spellings first, so that `TH` is Thursday.
const DAY_NAME =
  /(MON(?:DAY)?|MO|M)|(THURSDAY|THURS|THUR|THU|TH|R|H)|(TUESDAY|TUES|TUE|TU|T)|(WEDNESDAY|WEDS|WED|WE|W)|(FRIDAY|FRI|FR|F)|(SUNDAY|SUN|SU|U)|(SATURDAY|SAT|SA|S)/g;
const LETTER_OF_GROUP = ['M', 'R', 'T', 'W', 'F', 'U', 'S'];

/** `Tu/Th`, `TTh` and `Tue, Thu` are all `TR`. Two days joined by a dash are a span: `M-F`. */
export const meetingDaysType: ValueType<string> = {
  width: 7,
  parse(typed) {
    // The stored form always reads back as itself: `SU` is the weekend, and `Su` Sunday.
    if (/^M?T?W?R?F?S?U?$/.test(typed)) return typed;
    const upper = typed.toUpperCase().replace(/\bAND\b/g, ' ');
    const letters = [...upper.matchAll(DAY_NAME)].map(
      (match) => LETTER_OF_GROUP.find((_, group) => match[group + 1]) ?? '',
    );
    const between = upper.replace(DAY_NAME, '');
    if (letters.length === 0 || /[^\s,;./&+-]/.test(between)) refuse('Enter days such as MWF, TR or Tue/Thu');
    const [first = 0, last = 0] = letters.map((letter) => WEEK.indexOf(letter));
    // Hardly any class meets Monday to Wednesday or Tuesday to Thursday: M-W and T-R name two days.
    if (letters.length === 2 && between.trim() === '-' && last - first > 2)
      return WEEK.slice(first, last + 1);
    return WEEK.replace(/./g, (letter) => (letters.includes(letter) ? letter : ''));
  },
  format: (days) => days,
};
