import type { Row } from '#db/rows';
import { refuse } from '#values/refusal';
import { oneOf, upperText } from '#values/value-type';

export type FundType = Row<'aidAwards'>['type'];

export const FUND_TYPES: Readonly<Record<FundType, string>> = {
  grant: 'Scholarship, or state or college grant',
  fseog: 'Federal Supplemental Educational Opportunity Grant',
  teach: 'TEACH Grant',
  subsidized: 'Direct Subsidized Loan',
  unsubsidized: 'Direct Unsubsidized Loan',
  plus: 'Direct PLUS Loan',
  loan: 'State, college or private loan made elsewhere',
  other: "Waiver, employer's payment or other assistance",
  uncounted: "Veterans' benefit, emergency aid or prepaid tuition",
};

export const fundNameType = upperText(60);
export const fundTypeType = oneOf(...(Object.keys(FUND_TYPES) as FundType[]));

/** The first pattern that matches a fund's name gives its type. A sentence in place of a type refuses the fund. */
const BY_NAME: readonly (readonly [RegExp, FundType | `${string}.`])[] = [
  [/SCHOLARSHIP/, 'grant'],
  [/\bPELL\b/, 'Pell is worked out here, from the ISIR and the credits.'],
  [/WORK ?STUDY|\b[CF]WS\b/, 'Work-study is awarded on FAO.U.CWAW.'],
  [/SEOG\b|SUPPLEMENTAL EDUCATIONAL/, 'fseog'],
  [/^(FEDERAL )?TEACH( GRANT)?$/, 'teach'],
  [/\b(PRIVATE|ALTERNATIVE|STATE|COLLEGE|INSTITUTIONAL)\b.*\bLOAN/, 'loan'],
  [/\b(DL|UN )?UNSUB|\bUN SUB|^DLU$/, 'unsubsidized'],
  [/\b(DL)?SUB(SIDI[SZ]ED)?\b|^DLS$/, 'subsidized'],
  [/^((FEDERAL|DIRECT|DL|PARENT|GRAD|GRADUATE) ?)*PLUS( LOAN)?$/, 'plus'],
  [
    /LOAN|STAFFORD|\bPLUS\b|\bDL\b|DIRECT|FEDERAL|IRAQ|IASG/,
    'Its name does not say which federal fund or loan this is.',
  ],
  [/GI BILL|\b(VA|VETERANS?) BENEFIT|EMERGENCY|PREPAID/, 'uncounted'],
  [/WAIVER|EMPLOYER/, 'other'],
  [/GRANT|\bSTATE\b|INSTITUTIONAL/, 'grant'],
];

/** Undefined where the name says nothing. */
export function typeOfName(fund: string): FundType | undefined {
  const words = fund
    .replaceAll("'", '')
    .replace(/[^A-Z\d]+/g, ' ')
    .trim();
  const [, found] = BY_NAME.find(([form]) => form.test(words)) ?? [];
  return found?.endsWith('.')
    ? refuse(`${found} To enter it here, give its type`, 'fund')
    : (found as FundType | undefined);
}
