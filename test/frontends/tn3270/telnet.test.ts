import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Negotiation } from '#frontends/tn3270/negotiation';
import { LONGEST_RECORD, record, TelnetReader } from '#frontends/tn3270/telnet';
import { bytes, EXTENDED_HANDSHAKE, PLAIN_HANDSHAKE } from './raw-client.ts';

function eventsOf(...chunks) {
  const reader = new TelnetReader();
  return chunks.flatMap((chunk) => reader.read(chunk));
}

function negotiate(input) {
  const outcome = { said: '', ends: [] };
  const negotiation = new Negotiation({
    send: (sent) => (outcome.said += sent.toString('hex')),
    agreed: (agreement) => outcome.ends.push(agreement),
    failed: () => outcome.ends.push('failed'),
  });
  negotiation.begin();
  for (const event of eventsOf(typeof input === 'string' ? bytes(input) : input)) {
    if (outcome.ends.includes('failed')) break;
    if (event.kind === 'option') negotiation.hearOption(event.verb, event.option);
    if (event.kind === 'subnegotiation') negotiation.hearSubnegotiation(event.bytes);
  }
  return outcome;
}

const hex = (notation) => bytes(notation).toString('hex');
const data = fc
  .array(fc.oneof(fc.nat(255), fc.constantFrom(0xff, 0xef, 0xf0, 0xfa, 0xfb)), { maxLength: 30 })
  .map((list) => Uint8Array.from(list));

describe('the reader', () => {
  test('undoubles FF, and takes commands out of the middle of a record', () => {
    expect(eventsOf(bytes('7d ffff fff1 40 fffd06 fffa18ffff01fff0 c1 ffef'))).toEqual([
      { kind: 'option', verb: 0xfd, option: 6 },
      { kind: 'subnegotiation', bytes: Uint8Array.of(0x18, 0xff, 1) },
      { kind: 'record', bytes: Uint8Array.of(0x7d, 0xff, 0x40, 0xc1) },
    ]);
  });

  test('reads the same wherever the stream is cut', () => {
    const handshake = fc.constantFrom(PLAIN_HANDSHAKE, EXTENDED_HANDSHAKE).map(bytes);
    fc.assert(
      fc.property(handshake, fc.array(data, { maxLength: 4 }), (opening, records) => {
        const stream = Buffer.concat([opening, ...records.flatMap((each) => [record(each), bytes('fff1')])]);
        const whole = eventsOf(stream);
        expect(whole.filter(({ kind }) => kind === 'record').map((event) => event.bytes)).toEqual(records);
        expect(eventsOf(...[...stream].map((byte) => Uint8Array.of(byte)))).toEqual(whole);
        for (let cut = 1; cut < stream.length; cut++) {
          expect(eventsOf(stream.subarray(0, cut), stream.subarray(cut))).toEqual(whole);
        }
      }),
      { numRuns: 20 },
    );
  });

  test('keeps nothing past its limits', () => {
    const longest = Buffer.alloc(LONGEST_RECORD, 0x40);
    expect(eventsOf(longest, bytes('ffef'))).toMatchObject([{ kind: 'record' }]);
    expect(eventsOf(longest, bytes('40 ffef 40 ffef'))).toEqual([{ kind: 'too long' }]);
    expect(eventsOf(bytes('fffa'), longest, bytes('fff0'))).toEqual([{ kind: 'too long' }]);
  });
});

describe('negotiation', () => {
  test('TN3270E gives up every function, BIND-IMAGE among them', () => {
    expect(negotiate(EXTENDED_HANDSHAKE)).toEqual({
      said: hex("fffd28 fffa280802fff0 fffa280204'IBM-3278-2'01'GREENBAR'fff0 fffa280307fff0"),
      ends: [{ terminalType: 'IBM-3278-2', tn3270e: true }],
    });
  });

  test('TN3270E echoes a device name and an empty function list', () => {
    const { said, ends } = negotiate("fffb28 fffa280207'IBM-DYNAMIC'01'LU7'fff0 fffa280307fff0");
    expect(said).toContain(hex("fffa280204'IBM-DYNAMIC'01'LU7'fff0 fffa280304fff0"));
    expect(ends).toEqual([{ terminalType: 'IBM-DYNAMIC', tn3270e: true }]);
  });

  test.each(['fffd28 fffb28', 'fffb28 fffd28', 'fffd28'])(
    'TN3270E may be opened by the client: %s',
    (opening) => {
      const { said, ends } = negotiate(EXTENDED_HANDSHAKE.replace('fffb28', opening));
      expect(said.match(/fffb28|fffc28|fffa280802fff0/g).sort()).toEqual(['fffa280802fff0', 'fffb28']);
      expect(ends).toEqual([{ terminalType: 'IBM-3278-2', tn3270e: true }]);
    },
  );

  test.each(['fffc28', 'fffe28'])('a client that opened TN3270E gives it up with %s', (refusal) => {
    const { said, ends } = negotiate(
      `fffd28 fffb28 ${PLAIN_HANDSHAKE.replace('fffc28', refusal)} fffc28 fffe28`,
    );
    expect(said.match(/fffc28|fffe28/g).sort()).toEqual(['fffc28', 'fffe28']);
    expect(ends).toEqual([{ terminalType: 'IBM-3278-2', tn3270e: false }]);
  });

  test('a refusal of TN3270E falls back to TN3270', () => {
    expect(negotiate(PLAIN_HANDSHAKE)).toEqual({
      said: hex('fffd28 fffd18 fffa1801fff0 fffd19 fffb19 fffd00 fffb00'),
      ends: [{ terminalType: 'IBM-3278-2', tn3270e: false }],
    });
  });

  test('a client that insists on functions falls back too', () => {
    const { said, ends } = negotiate(
      `fffb28 fffa280207'IBM-3278-2'fff0 fffa28030700fff0 fffa28030700fff0 ${PLAIN_HANDSHAKE}`,
    );
    expect(said).toContain(hex('fffe28 fffd18'));
    expect(ends).toEqual([{ terminalType: 'IBM-3278-2', tn3270e: false }]);
  });

  test('early and repeated options are answered once', () => {
    const { said, ends } = negotiate(`fffd00 fffb00 fffb18 fffd19 fffd00 ${PLAIN_HANDSHAKE} fffb19 fffd19`);
    expect(said).toBe(hex('fffd28 fffb00 fffd00 fffd18 fffb19 fffa1801fff0 fffd19'));
    expect(ends).toHaveLength(1);
  });

  test('each timing mark is answered, and unknown options are refused', () => {
    expect(negotiate('fffd06 fffd06 fffd01 fffb1f fffc1f fffe01').said).toBe(
      hex('fffd28 fffb06 fffb06 fffc01 fffe1f'),
    );
  });

  test.each(['IBM-3279-5-E', 'ibm-3278-3', 'IBM-3278-4-E@LU01', 'IBM-DYNAMIC@LU01'])(
    'takes %s, also as a second choice',
    (type) => {
      const opening = PLAIN_HANDSHAKE.replace("'IBM-3278-2'", `'VT100'fff0 fffa1800'${type}'`);
      expect(negotiate(opening).ends).toEqual([
        { terminalType: type.toUpperCase().replace('@LU01', ''), tn3270e: false },
      ]);
    },
  );

  test('a printer is rejected', () => {
    expect(negotiate("fffb28 fffa280207'IBM-3287-1'fff0").said).toContain(hex('fffa2802060504fff0'));
    expect(negotiate("fffb28 fffa280207'IBM-3287-1'00'LU7'fff0").said).toContain(hex('fffa2802060507fff0'));
  });

  test.each([
    'fffc28 fffc18',
    "fffc28 fffb18 fffa1800'XTERM'fff0 fffa1800'XTERM'fff0",
    `${PLAIN_HANDSHAKE} fffc00`,
  ])('fails on %s', (input) => {
    expect(negotiate(input).ends.at(-1)).toBe('failed');
  });

  test('any bytes give one agreement at most, and answers in proportion', () => {
    const words = `${PLAIN_HANDSHAKE} fffb28 fffa280207'IBM-3278-2'fff0 fffa280307fff0 fffa280304fff0 fffa28030700fff0 fffe00 fffc18 fffd28 fffe28`;
    const piece = fc.oneof(
      { arbitrary: fc.constantFrom(...words.split(' ').map(bytes)), weight: 8 },
      { arbitrary: data, weight: 1 },
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 60, size: 'max' }), (pieces) => {
        const input = Buffer.concat(pieces);
        const { said, ends } = negotiate(input);
        expect(ends.filter((end) => end !== 'failed').length).toBeLessThanOrEqual(1);
        expect(said.length / 2).toBeLessThanOrEqual(3 + 4 * input.length);
      }),
      { numRuns: 1000 },
    );
  });
});
