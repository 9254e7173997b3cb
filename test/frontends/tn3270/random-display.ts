import fc from 'fast-check';
import { CELLS } from '#terminal/display';
import { displayOf, input } from '#test/terminals/sample-host';

const traits = fc.record({ hidden: fc.constantFrom(false, false, false, true), skips: fc.boolean() });
const piece = fc.record({
  gap: fc.constantFrom(1, 1, 2, 3, 20, 70, 400),
  width: fc.constantFrom(1, 2, 3, 5, 8, 79),
  text: fc.constantFrom('', '', 'A', 'a b', '  12', 'Zoë Example'),
  tone: fc.constantFrom('normal', 'bright', 'error'),
  traits: fc.option(traits, { freq: 4 }),
});

/** Screens with the hard cases: spans that share an attribute, fill a row, or end in the last column or cell. */
export const randomDisplay = fc
  .tuple(fc.array(piece, { minLength: 1, maxLength: 14 }), fc.boolean())
  .map(([pieces, lastCell]) => {
    const placed = [];
    let free = 0;
    for (const { gap, width, text, tone, traits: chosen } of pieces) {
      const at = (free + gap) % 80 === 0 ? free + gap + 1 : free + gap;
      const cells = Math.min(width, 80 - (at % 80));
      if (at + cells > CELLS - 80) break;
      const isInput = chosen || placed.length === 0;
      placed.push([0, at, text.slice(0, cells).padEnd(cells), { tone, ...(isInput && input(chosen ?? {})) }]);
      free = at + cells;
    }
    return displayOf(lastCell ? [...placed, [23, 78, '  ', input()]] : placed);
  });
