import type { Device } from './data-stream.ts';

export type Features = Omit<Device, 'page'>;

/** Write Structured Field holding Read Partition, Query. */
export const QUERY = Uint8Array.of(0xf3, 0x00, 0x05, 0x01, 0xff, 0x02);

const STRUCTURED_FIELDS = 0x88;
const QUERY_REPLY = 0x81;
const Reply = { COLOUR: 0x86, HIGHLIGHTING: 0x87 } as const;
const RED = 0xf2;

export const NO_FEATURES: Features = { underline: false, colour: false };

/** Only these take extended fields, and may be asked what they have. */
export const takesQuery = (terminalType: string): boolean => /-E$|DYNAMIC/.test(terminalType);

/** For a terminal that does not answer. Asking is better: under TN3270E colour terminals call themselves 3278 too. */
export function featuresByName(terminalType: string): Features {
  const extended = takesQuery(terminalType);
  return { underline: extended, colour: extended && terminalType.includes('3279') };
}

export const isQueryReply = (record: Uint8Array): boolean => record[0] === STRUCTURED_FIELDS;

/** The reply lists pairs of a colour asked for and the colour shown. A monochrome terminal shows none as asked. */
function showsRed(reply: Uint8Array): boolean {
  const pairs = reply.subarray(6);
  return pairs.some((asked, index) => index % 2 === 0 && asked === RED && pairs[index + 1] === RED);
}

export function featuresIn(queryReply: Uint8Array): Features {
  let { underline, colour } = NO_FEATURES;
  for (let rest = queryReply.subarray(1); rest.length > 0;) {
    const [high = 0, low = 0, kind, subject] = rest;
    // A length of zero means all that is left.
    const length = (high << 8) | low || rest.length;
    if (kind === QUERY_REPLY && subject === Reply.HIGHLIGHTING) underline = true;
    if (kind === QUERY_REPLY && subject === Reply.COLOUR) colour = showsRed(rest.subarray(0, length));
    rest = rest.subarray(length);
  }
  return { underline, colour };
}
