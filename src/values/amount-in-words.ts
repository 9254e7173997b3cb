import type { Cents } from './hundredths.ts';

const BELOW_TWENTY = (
  'ZERO ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE TEN ' +
  'ELEVEN TWELVE THIRTEEN FOURTEEN FIFTEEN SIXTEEN SEVENTEEN EIGHTEEN NINETEEN'
).split(' ');
const TENS = ['', '', 'TWENTY', 'THIRTY', 'FORTY', 'FIFTY', 'SIXTY', 'SEVENTY', 'EIGHTY', 'NINETY'];
const SCALES = [
  [1_000_000, 'MILLION'],
  [1000, 'THOUSAND'],
  [100, 'HUNDRED'],
] as const;

function words(count: number): string {
  const [size, name] = SCALES.find(([scale]) => count >= scale) ?? [];
  if (size)
    return `${words(Math.floor(count / size))} ${name}${count % size ? ` ${words(count % size)}` : ''}`;
  return BELOW_TWENTY[count] ?? `${TENS[Math.floor(count / 10)]}${count % 10 ? `-${words(count % 10)}` : ''}`;
}

/** As a check has it: `ONE THOUSAND SEVENTY-SIX AND 17/100`. */
export function amountInWords(amount: Cents): string {
  return `${words(Math.floor(amount / 100))} AND ${String(amount % 100).padStart(2, '0')}/100`;
}
