const NONSENSE = [
  ...[
    '-1',
    '0',
    '.',
    '..',
    '=',
    '\\',
    '?',
    '*',
    '%',
    '_',
    "'",
    '"',
    '1e9',
    '0.001',
    '(5)',
    '$',
    '1,2,3',
    'NaN',
  ],
  ...[
    '02/30/26',
    '00/00/00',
    '12/31/9999',
    '01/01/0001',
    '99:99',
    '99999999999999999999',
    '../x',
    'Ünï',
    '__proto__',
  ],
];
const WORDS_KEPT = 400;

/** What someone who does not know a field might type in it: something seen before, something likely, or nonsense. */
export class Guesses {
  #dice;
  #seen = [];

  constructor(dice) {
    this.#dice = dice;
  }

  notice(rows) {
    const words = rows.join(' ').match(/\b[A-Z]*\d[\w./:-]*/g) ?? [];
    this.#seen = [...new Set([...words, ...this.#seen])].slice(0, WORDS_KEPT);
  }

  /** `rows` are the screen, whose legends say which letters mean something. */
  forField(width, label, rows) {
    const dice = this.#dice;
    if (dice.chance(8)) return dice.oneOf(NONSENSE).slice(0, width);
    if (width === 1) return dice.oneOf([...(rows.join(' ').match(/\b[A-Z]\b/g) ?? []), ...'XYYN12']);
    if (width === 4 && /\.\.:$|PIN/.test(label)) return String(dice.between(1, 3)).repeat(4);
    const fitting = this.#seen.filter(({ length }) => length <= width && length >= width - 2);
    if (fitting.length > 0 && dice.chance(55)) return dice.oneOf(fitting);
    const likely = [
      String(dice.between(1, 12)),
      `${dice.between(1, 120)}.${dice.oneOf(['00', '25', '50'])}`,
      `0${dice.between(1, 6)}/${dice.between(10, 28)}/26`,
      'MADE UP TEXT',
    ];
    return dice.oneOf(likely.filter(({ length }) => length <= width)).slice(0, width);
  }
}
