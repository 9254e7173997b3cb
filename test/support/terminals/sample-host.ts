import { addressOf, CELLS } from '#terminal/display';

/** A display of `[row, column, text, span]` pieces. A piece without `span` is plain text. */
export function displayOf(pieces, cursor) {
  let text = ' '.repeat(CELLS);
  const spans = [];
  for (const [row, column, piece, span] of pieces) {
    const at = addressOf(row, column);
    text = text.slice(0, at) + piece + text.slice(at + piece.length);
    if (span) spans.push({ at, width: piece.length, tone: 'bright', ...span });
  }
  return { text, spans, cursor: cursor ?? spans.find((span) => span.input)?.at ?? 0 };
}

export const input = (traits = {}) => ({ input: { hidden: false, skips: true, ...traits } });

export function sampleForm(message = '') {
  return displayOf([
    [0, 1, 'SAMPLE FORM'],
    [2, 1, 'Name'],
    [2, 10, ' '.repeat(8), input()],
    [3, 1, 'Code'],
    [3, 10, 'AB  ', input({ skips: false })],
    [4, 1, 'PIN'],
    [4, 10, ' '.repeat(4), input({ hidden: true })],
    [23, 1, message.slice(0, 78).padEnd(78), { tone: 'error' }],
  ]);
}

/** A host of one form, which answers each key by naming it and the fields that came with it. PF3 hangs up. */
export function sampleHost() {
  const host = (terminal, caller) => {
    host.terminal = terminal;
    setImmediate(() => terminal.show(sampleForm()));
    return {
      userId: caller.userId,
      press({ key, fields }) {
        const heard = [key, ...fields.values()].join('|');
        host.heard.push(heard);
        setImmediate(() => (key === 'PF3' ? terminal.hangUp('Goodbye') : terminal.show(sampleForm(heard))));
      },
      cancel() {},
      end: async () => void (host.ended += 1),
    };
  };
  return Object.assign(host, { heard: [], ended: 0, terminal: undefined });
}
