// Checks and the files for banks, lenders and the government take Latin letters only. A name in another script is
// kept as it is written, with a Latin spelling beside it that a person supplies: no rule can tell how it is read.
import { refuse } from './refusal.ts';
import { cleanText, withoutAccents } from './text.ts';
import { text, type ValueType } from './value-type.ts';

const BEYOND_ASCII = /[^ -~]/gu;

/** Letters of another script, such as Cyrillic or Chinese. Accents and signs, as in `Nº`, do not count. */
export const hasOtherLetters = (words: string): boolean =>
  /(?![ -~ªº])[\p{Lu}\p{Ll}\p{Lt}\p{Lo}]/u.test(withoutAccents(words));

/** A `?` is what a spreadsheet leaves of a letter that it could not save. */
export const isLatin = (name: string): boolean =>
  !name.includes('?') && !hasOtherLetters(name) && !name.includes('\ufffd');

/**
 * The name if it is in Latin letters, and otherwise its Latin spelling. With no spelling it gives the name, which then
 * fails `isLatin`.
 */
export const spelled = (name: string, spelling: string | null): string =>
  isLatin(name) ? name : (spelling ?? name);

interface Person {
  readonly lastName: string;
  readonly firstName: string;
  readonly latinLastName: string | null;
  readonly latinFirstName: string | null;
}

export function withLatinName<Named extends Person>(person: Named): Named {
  const { lastName, firstName, latinLastName, latinFirstName } = person;
  return {
    ...person,
    lastName: spelled(lastName, latinLastName),
    firstName: spelled(firstName, latinFirstName),
  };
}

export const hasLatinName = ({ lastName, firstName }: Pick<Person, 'lastName' | 'firstName'>): boolean =>
  isLatin(lastName + firstName);

/** For a file in ASCII. Accents and signs that it lacks are dropped, and other letters refused. */
export function inAscii(words: string): string {
  if (hasOtherLetters(words)) refuse('Only Latin letters can be written');
  return withoutAccents(cleanText(words)).replace(BEYOND_ASCII, '');
}

export function latinText(width: number): ValueType<string> {
  const plain = text(width);
  return {
    ...plain,
    parse(typed) {
      const name = plain.parse(typed);
      return isLatin(name) ? name : refuse('Spell the name in Latin letters');
    },
  };
}
