import { StringDecoder } from 'node:string_decoder';
import { displayable } from '#values/text';
import { ESC, type Input, type KeyTable } from './key-table.ts';

export const MAX_PASTE_LENGTH = 4096;

const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;
const MAX_SEQUENCE_LENGTH = 16;
const ESCAPE_MILLISECONDS = 100;
const SEQUENCE_MILLISECONDS = 2000;
const RESET: Input = { local: 'Reset' };

/** What may follow ESC without yet being a whole sequence. */
const UNFINISHED = /^(?:\[\[|\[[0-?]*|O[\d;]*)$/;

/**
 * Turns a terminal's bytes into keys, wherever the network cuts them. Only time tells the Esc key from the start
 * of a sequence, so the caller calls `timeOut` after `patienceMilliseconds` of silence.
 */
export class KeyDecoder {
  readonly #table: KeyTable;
  readonly #utf8 = new StringDecoder('utf8');
  #sequence = '';
  /** A lone ESC was taken for the Esc key, but the rest of a sequence may be on its way yet. */
  #afterEscape = false;
  #afterReturn = false;
  #paste: { text: string; tail: string } | undefined;

  constructor(table: KeyTable) {
    this.#table = table;
  }

  get patienceMilliseconds(): number | undefined {
    if (this.#sequence === ESC) return ESCAPE_MILLISECONDS;
    return this.#sequence || this.#afterEscape ? SEQUENCE_MILLISECONDS : undefined;
  }

  timeOut(): Input[] {
    this.#afterEscape = this.#sequence === ESC;
    this.#sequence = '';
    return this.#afterEscape ? [RESET] : [];
  }

  decode(bytes: Buffer): Input[] {
    const text = this.#utf8.write(bytes);
    if (this.#afterEscape && (text.startsWith('[') || /^O[A-DFHMP-S]$/.test(text))) this.#sequence = ESC;
    this.#afterEscape = false;
    return [...text].flatMap((character) => this.#take(character));
  }

  #take(character: string): Input[] {
    const secondHalfOfReturn = this.#afterReturn && character === '\n';
    this.#afterReturn = character === '\r';
    if (secondHalfOfReturn) return [];
    if (this.#paste) return this.#takePasted(this.#paste, character);
    if (this.#sequence) return this.#continueSequence(character);
    return this.#takePlain(character);
  }

  #takePlain(character: string): Input[] {
    if (character === ESC) this.#sequence = ESC;
    const key = this.#table.get(character);
    if (key) return [key];
    return displayable(character) === character ? [{ character }] : [];
  }

  #continueSequence(character: string): Input[] {
    const begun = this.#sequence;
    const sequence = begun + character;
    this.#sequence = '';
    const key = this.#table.get(sequence);
    if (key) return [key];
    if (sequence === PASTE_START) this.#paste = { text: '', tail: '' };
    else if (UNFINISHED.test(sequence.slice(1))) this.#sequence = sequence.slice(0, MAX_SEQUENCE_LENGTH);
    // No sequence after all, but the Esc key and then ordinary typing.
    else if (begun === ESC || begun === `${ESC}O`) {
      return [RESET, ...[...sequence.slice(1)].flatMap((typed) => this.#takePlain(typed))];
    } else if (character < ' ') return this.#takePlain(character);
    return [];
  }

  #takePasted(paste: { text: string; tail: string }, character: string): Input[] {
    // Ctrl+C must work even if the end of the paste never comes.
    if (character === '\x03') return this.#takePlain(character);
    paste.tail = (paste.tail + character).slice(-PASTE_END.length);
    // One character past the limit is kept, so that a paste that is too long can be told.
    if (paste.text.length <= MAX_PASTE_LENGTH + PASTE_END.length) paste.text += character;
    if (paste.tail !== PASTE_END) return [];
    this.#paste = undefined;
    return [{ paste: paste.text.slice(0, -PASTE_END.length) }];
  }
}
