import { fit } from '#values/text';
import type { Attention, AttentionKey } from './conversation.ts';
import { type Address, addressOf, CELLS, COLUMNS, type Display, rowOf, ROWS, type Span } from './display.ts';
import { InputField } from './input-field.ts';
import type { Edit, Keystroke, LocalKey, Motion } from './keystroke.ts';

/** Why keys are not taken: the host is working, or the operator typed where nothing can go. */
export type Lock = 'System' | 'Protected' | 'Overflow';

const MESSAGE_ROW = addressOf(ROWS - 1, 0);
const SHORT_READ_KEYS: readonly AttentionKey[] = ['Clear', 'PA1', 'PA2', 'PA3'];
/** The other keys that move or erase clear an operator error, and then act. */
const DROPPED_WHILE_LOCKED: readonly LocalKey[] = ['Newline', 'Erase', 'Delete'];

const wrapped = (address: number): Address => (address + CELLS) % CELLS;

/** The screen buffer and keyboard of a 3270, behaving as x3270 does. It starts locked, waiting for a screen. */
export class Keyboard {
  #display: Display = { text: ' '.repeat(CELLS), spans: [], cursor: 0 };
  #fields: InputField[] = [];
  #cursor: Address = 0;
  #lock: Lock | undefined = 'System';
  #inserting = false;

  /** The screen as the host drew it, without what has been typed since. */
  get display(): Display {
    return this.#display;
  }

  get cursor(): Address {
    return this.#cursor;
  }

  get lock(): Lock | undefined {
    return this.#lock;
  }

  get inserting(): boolean {
    return this.#inserting;
  }

  /** The 1,920 cells as the operator sees them. */
  get text(): string {
    let text = '';
    for (const field of this.#fields) text += this.#display.text.slice(text.length, field.at) + field.shown;
    return text + this.#display.text.slice(text.length);
  }

  /** The input field under the cursor. */
  get field(): InputField | undefined {
    return this.#fields.find((field) => field.holds(this.#cursor));
  }

  show(display: Display): void {
    this.#display = display;
    this.#fields = display.spans.flatMap((span) =>
      span.input ? [new InputField(span, span.input, display.text)] : [],
    );
    this.#cursor = display.cursor;
    this.#lock = undefined;
  }

  notify(message: string): void {
    const { text, spans, cursor } = this.#display;
    this.#display = {
      text: `${text.slice(0, MESSAGE_ROW)} ${fit(message, COLUMNS - 1)}`,
      spans: [
        ...spans.filter((span) => span.at < MESSAGE_ROW),
        { at: MESSAGE_ROW + 1, width: COLUMNS - 1, tone: 'bright' },
      ],
      cursor,
    };
  }

  /** Returns what to send to the host, if the key sends anything. A locked keyboard drops the key. */
  press(keystroke: Keystroke): Attention | undefined {
    if (this.#lock === 'System') return undefined;
    if ('local' in keystroke) this.#pressLocal(keystroke.local);
    else if (this.#lock) return undefined;
    else if ('moveTo' in keystroke) this.#cursor = keystroke.moveTo;
    else if ('character' in keystroke) this.#type(keystroke.character);
    else return this.#send(keystroke.attention);
    return undefined;
  }

  #pressLocal(key: LocalKey): void {
    if (key === 'Insert' || key === 'ToggleInsert') {
      this.#inserting = key === 'Insert' || !this.#inserting;
      return;
    }
    if (this.#lock && DROPPED_WHILE_LOCKED.includes(key)) return;
    this.#lock = undefined;
    switch (key) {
      case 'Reset':
        this.#inserting = false;
        return;
      case 'EraseInput':
        // A 3270 would not send the fields that it emptied, and the host would keep their old values.
        for (const field of this.#fields) if (field.value) field.edit('DeleteField', field.at);
        return this.#pressLocal('Home');
      case 'Erase':
        return this.#erase();
      case 'Delete':
      case 'EraseEOF':
      case 'DeleteField':
        return this.#edit(key);
      default:
        this.#cursor = this.#destination(key);
    }
  }

  #destination(motion: Motion): Address {
    const cursor = this.#cursor;
    switch (motion) {
      case 'Tab':
        return this.#inputAfter(cursor);
      case 'BackTab':
        return (this.#fields.findLast((field) => field.at < cursor) ?? this.#fields.at(-1))?.at ?? 0;
      case 'Home':
        return this.#inputAfter(0);
      case 'Newline':
        return this.#inputAfter(addressOf(rowOf(cursor) + 1, 0));
      case 'FieldEnd':
        return this.field?.textEnd ?? cursor;
      case 'Up':
        return wrapped(cursor - COLUMNS);
      case 'Down':
        return wrapped(cursor + COLUMNS);
      case 'Left':
        return wrapped(cursor - 1);
      case 'Right':
        return wrapped(cursor + 1);
    }
  }

  #inputAfter(address: Address): Address {
    return (this.#fields.find((field) => field.at > address) ?? this.#fields[0])?.at ?? 0;
  }

  #type(character: string): void {
    const { field } = this;
    if (!field) this.#lock = 'Protected';
    else if (!field.type(this.#cursor, character, this.#inserting)) this.#lock = 'Overflow';
    else if (field.holds(this.#cursor + 1)) this.#cursor += 1;
    else if (field.traits.skips) this.#cursor = this.#inputAfter(this.#cursor);
    else this.#cursor = this.#pastAttributes(this.#cursor + 1);
  }

  /** Attributes stand in the first cell of the screen, and in the cells before and after each span. */
  #isAttribute(address: Address): boolean {
    const borders = ({ at, width }: Span): boolean => address === at - 1 || address === at + width;
    return address === 0 || this.#display.spans.some(borders);
  }

  #pastAttributes(address: Address): Address {
    return this.#isAttribute(wrapped(address)) ? this.#pastAttributes(address + 1) : wrapped(address);
  }

  /** Steps left and deletes, but not from the first cell after an attribute. On an attribute it also locks. */
  #erase(): void {
    if (this.#isAttribute(this.#cursor)) this.#lock = 'Protected';
    else if (this.#isAttribute(this.#cursor - 1)) return;
    this.#cursor = wrapped(this.#cursor - 1);
    this.#edit('Delete');
  }

  #edit(edit: Edit): void {
    const { field } = this;
    if (field) this.#cursor = field.edit(edit, this.#cursor);
    else this.#lock = 'Protected';
  }

  #send(key: AttentionKey): Attention {
    this.#lock = 'System';
    this.#inserting = false;
    const modified = SHORT_READ_KEYS.includes(key) ? [] : this.#fields.filter((field) => field.modified);
    return { key, cursor: this.#cursor, fields: new Map(modified.map((field) => [field.at, field.value])) };
  }
}
