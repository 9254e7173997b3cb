import { refuse } from '#values/refusal';
import type { ValueType } from '#values/value-type';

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
