import type { Change, Context } from '#domain/site/context';
import { type Address, sameSize, STANDARD_SIZE } from '#terminal/display';
import { Refusal, refuse } from '#values/refusal';
import { BODY_TOP, bodyHeightOf, Canvas, type Input, LEFT, WIDTH } from '../drawing/canvas.ts';
import { drawPicture, parsePicture, type Picture } from '../drawing/picture.ts';
import { accepts, type Fields, parseFields } from '../field.ts';
import type { Visit } from '../screen.ts';
import { confirm } from '../shapes/window.ts';
import { carry, startingTexts } from './carrying.ts';
import { inputId, ListArea } from './list-area.ts';
import type { AnyPanel, Edit } from './spec.ts';

// Catches typing that a 3270 delivers differently from what the operator meant.

/** The inputs that `text` reaches when it is typed from the start of the first. */
function filledBy(text: string, inputs: readonly Input[]): Input[] {
  let start = 0;
  return inputs.filter(({ width }) => {
    const reached = start < text.length;
    start += width;
    return reached;
  });
}

/**
 * The cursor rests on a record's first entry, so the next record's id, typed there, runs on through the entries.
 * When they cannot be meant as entries, this puts them back and gives the text to the key fields. False if it did not.
 */
function moveStrayKeys(inputs: readonly Input[], keyNames: readonly string[]): boolean {
  const [key, nextKey] = inputs.filter(({ id }) => keyNames.includes(id));
  const runOf = (side: 'text' | 'stored'): string =>
    inputs.map((input) => input[side].padEnd(input.width)).join('');
  const [typed, stored] = [runOf('text'), runOf('stored')];
  const id = key?.field.knownBy?.exec(typed)?.[0];
  if (!key || id === undefined || inputs[0] === key) return false;

  const following = (run: string): string => run.slice(id.length, id.length + (nextKey?.width ?? 0));
  const more = following(typed) === following(stored) ? '' : following(typed);
  if (stored.startsWith(id) || filledBy(id, inputs).every(({ field, text }) => accepts(field, text)))
    return false;

  for (const input of filledBy(id + more, inputs)) input.text = input.stored;
  key.text = id;
  if (nextKey && more !== '') nextKey.text = more.trim();
  return true;
}

/**
 * `99` typed over `120` arrives as `990`. While the cursor is in the field, it shows where the typing stopped. Once it
 * has left, `150` and `15` over `120` arrive alike, so only three digits or more that double the number are doubted.
 */
function seemsTypedShort({ at, width, text, stored }: Input, cursor: Address): boolean {
  if (text === stored || text.length !== stored.length || text.at(-1) !== stored.at(-1)) return false;
  const typed = cursor - at;
  if (typed > 0 && typed < width) return typed < text.length && text.slice(typed) === stored.slice(typed);
  return text.length >= 3 && Number(text) >= 2 * Number(stored);
}

/** Refuses a number that seems to end in digits of the old one, unless the operator confirms it. */
export async function confirmTypedShort(
  visit: Visit,
  inputs: readonly Input[],
  cursor: Address,
): Promise<void> {
  for (const input of inputs) {
    const { id, field, text, stored } = input;
    if (!field.asksIfTypedShort || !seemsTypedShort(input, cursor)) continue;
    const question = [
      `It reads ${text}, and its end may be left over from ${stored}.`,
      `Do you mean ${text}?`,
    ];
    if (!(await confirm(visit, field.label, question)))
      refuse('Not saved. Type the number again, and erase what follows it', id);
  }
}

/** The record was changed by someone else between being shown and being saved. */
export class ChangedMeanwhile extends Refusal {}

export interface Loaded {
  readonly keys: Readonly<Record<string, unknown>>;
  readonly subject: unknown;
}

function fingerprint(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) =>
    value instanceof Map || value instanceof Set ? [...value] : value,
  );
}

/** What one operator sees of a panel: the loaded subject, and what has been typed over it. */
export class PanelState {
  readonly list: ListArea | undefined;
  loaded: Loaded | undefined;
  /** By input id, and only where it differs from what is stored. */
  readonly #typed = new Map<string, string>();
  readonly #stored = new Map<string, string>();
  readonly #visit: Visit;
  readonly #spec: AnyPanel;
  #picture: Picture;
  #size = STANDARD_SIZE;
  readonly #keys: Fields;
  readonly #fields: Fields;

  constructor(visit: Visit, spec: AnyPanel, picture: Picture) {
    [this.#visit, this.#spec, this.#picture] = [visit, spec, picture];
    [this.#keys, this.#fields] = [spec.keys ?? {}, spec.fields ?? {}];
    this.list = spec.rows && new ListArea(spec, picture);
    this.list?.clear();
  }

  get picture(): Picture {
    return this.#picture;
  }

  get keysChanged(): boolean {
    return [...this.#typed.keys()].some((id) => id in this.#keys);
  }

  get fieldsChanged(): boolean {
    return [...this.#typed.keys()].some((id) => id in this.#fields);
  }

  get unsaved(): boolean {
    if (this.#spec.keepsInput) return false;
    return [...this.#typed.keys()].some((id) => !(id in this.#keys) && !this.#fields[id]?.carry);
  }

  get missingKey(): string | undefined {
    return Object.entries(this.#keys).find(([name, key]) => key.required && this.#textOf(name) === '')?.[0];
  }

  async start(): Promise<void> {
    this.#store(await startingTexts(this.#visit, this.#keys));
  }

  /** Loads what the key fields name, from its first page. */
  async loadKeys(context = this.#visit.context): Promise<void> {
    this.loaded = undefined;
    this.list?.clear();
    this.discardEntries();
    const keys = parseFields(this.#keys, (name) => this.#textOf(name));
    const { subject } = await this.#load(context, keys);
    this.list?.openAtInputs(subject);
    carry(this.#visit, this.#keys, keys);
    this.#store(await startingTexts(this.#visit, this.#keys, keys));
    this.restoreKeys();
  }

  /** After a key that only looked at the list. */
  async browse(context = this.#visit.context): Promise<void> {
    const { loaded } = this;
    if (!this.#spec.keepsSubject || !loaded) return this.reload(context);
    this.loaded = undefined;
    await this.list?.load(context, loaded.subject);
    this.loaded = loaded;
  }

  /** Loads the same subject again, on the same page. */
  async reload(context = this.#visit.context): Promise<void> {
    const keys = this.loaded?.keys;
    this.loaded = undefined;
    if (keys) await this.#load(context, keys);
  }

  /** Gives a list the size that the operator wants, and says whether it changed. Unsaved entries must stay in view. */
  async resize(): Promise<boolean> {
    if (!this.list) return false;
    const { size, largeSize = size } = this.#visit;
    this.list.couldGrow = largeSize.rows > size.rows;
    if (sameSize(size, this.#size) || this.unsaved) return false;
    [this.#size, this.#picture] = [size, parsePicture(this.#spec.picture, bodyHeightOf(size))];
    this.list.resize(this.#picture);
    await this.reload();
    return true;
  }

  restoreKeys(): void {
    for (const name of Object.keys(this.#keys)) this.#typed.delete(name);
  }

  discardEntries(): void {
    for (const id of this.#typed.keys()) if (!(id in this.#keys)) this.#typed.delete(id);
  }

  forgetSecrets(): void {
    for (const [name, field] of Object.entries(this.#fields)) if (field.hidden) this.#typed.delete(name);
  }

  take({ inputs }: Canvas): void {
    for (const { id, text, stored } of inputs) {
      if (text === stored) this.#typed.delete(id);
      else this.#typed.set(id, text);
    }
  }

  /** Moves the next record's keys, typed over this one's entries, to the key fields. */
  takeStrayKeys(canvas: Canvas): void {
    if (moveStrayKeys(canvas.inputs, Object.keys(this.#keys))) this.take(canvas);
  }

  fieldValues(): Record<string, unknown> {
    const values = parseFields(this.#fields, (name) => this.#textOf(name));
    carry(this.#visit, this.#fields, values);
    return values;
  }

  edits(): Edit<Fields, unknown>[] {
    const { list } = this;
    const inputs = this.#spec.inputs ?? {};
    const touched = list?.lines.filter(({ rowId }) =>
      Object.keys(inputs).some((name) => this.#typed.has(inputId(rowId, name))),
    );
    return (touched ?? []).map((line) => {
      const textOf = (name: string): string =>
        this.#typed.get(inputId(line.rowId, name)) ?? list?.storedText(line, name) ?? '';
      return { ...parseFields(inputs, textOf, inputId(line.rowId, '')), ...line };
    });
  }

  /** The visit to save through. It compares the edited rows with what was shown, or else the whole subject. */
  guarded({ keys, subject }: Loaded, edits?: readonly Edit<Fields, unknown>[]): Visit {
    const shownLines = (edits ?? this.list?.lines ?? []).filter((line) => line.row !== undefined);
    return this.#visit.guardedBy(async (change: Change) => {
      if (edits && shownLines.length === 0) return;
      const subjectNow = await this.#subjectFor(change, keys);
      const linesNow = (await this.list?.linesNow(change, subjectNow)) ?? [];
      const rowsNow = shownLines.map(({ rowId }) => linesNow.find((line) => line.rowId === rowId)?.row);
      const sameRows = fingerprint(rowsNow) === fingerprint(shownLines.map((line) => line.row));
      if (sameRows && (edits || fingerprint(subjectNow) === fingerprint(subject))) return;
      throw new ChangedMeanwhile('Not saved: someone else changed this meanwhile. Check it and try again');
    });
  }

  draw(): Canvas {
    const canvas = new Canvas(this.#size);
    const nextRow = this.list?.nextRow;
    const shown = this.loaded && {
      ...this.#spec.show?.(this.loaded.subject, this.#visit.context),
      ...(nextRow !== undefined && this.#spec.showNext?.(nextRow)),
    };
    drawPicture(canvas, this.#picture, (slot) => {
      const { name } = slot;
      const field = this.#keys[name] ?? (this.loaded && this.#fields[name]);
      const stored = this.#stored.get(name) ?? '';
      if (!field) canvas.show(slot, shown?.[name]);
      else if (name in this.#fields && this.#spec.fixed?.(this.loaded?.subject, name))
        canvas.show(slot, stored);
      else canvas.input(slot, name, field, stored, this.#typed.get(name));
    });
    const { row, height } = this.#picture.stretch;
    const lines = this.loaded && this.#spec.lines?.(this.loaded.subject).slice(0, height);
    lines?.forEach((line, index) =>
      canvas.show({ row: BODY_TOP + row + index, column: LEFT, width: WIDTH }, line),
    );
    this.list?.draw(canvas, this.loaded?.subject, this.#typed, this.loaded !== undefined);
    return canvas;
  }

  async #subjectFor(context: Context, keys: Loaded['keys']): Promise<unknown> {
    return this.#spec.load ? await this.#spec.load(context, keys, this.#visit) : keys;
  }

  async #load(context: Context, keys: Loaded['keys']): Promise<Loaded> {
    const subject = await this.#subjectFor(context, keys);
    await this.list?.load(context, subject);
    this.#store(await startingTexts(this.#visit, this.#fields, this.#spec.values?.(subject)));
    this.loaded = { keys, subject };
    return this.loaded;
  }

  #store(texts: ReadonlyMap<string, string>): void {
    for (const [name, text] of texts) this.#stored.set(name, text);
  }

  #textOf(name: string): string {
    return this.#typed.get(name) ?? this.#stored.get(name) ?? '';
  }
}
