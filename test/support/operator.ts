import { resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { accountOf } from '#domain/access/sign-on';
import { ScriptedTerminal } from '#frontends/script/scripted-terminal';
import { hostFor } from '#screens/host';
import { columnOf, rowOf, rowsOf } from '#terminal/display';
import { scansDuring } from './query-plans/watch.ts';
import { storeUser } from './users.ts';

/** Turns `AS<Enter>AE<Tab><PF10>` into s3270's words. s3270 drops a backslash that ends a string, unless it is given by number. */
export function macro(keys) {
  const words = [...keys.matchAll(/<(PF|PA)(\d+)>|<([A-Z][A-Za-z]+(?:\([\d,]+\))?)>|(.[^<]*)/gs)];
  return words
    .map(([, kind, number, word, text]) =>
      kind
        ? `${kind}(${number})`
        : (word ?? `String("${text.replaceAll('\\', '\\u005c').replaceAll('"', '\\"')}")`),
    )
    .join('\n');
}

/**
 * Someone at a terminal. An internal error, a locked keyboard or a query that scans a growing table fails the test.
 * A key waits for its background work, so that its answer does not depend on the machine's speed.
 */
export class Operator {
  #terminal;
  #errors;
  #log = [];

  constructor(terminal, errors) {
    [this.#terminal, this.#errors] = [terminal, errors];
  }

  static async connect(site, caller = { origin: 'local' }, makeHost = hostFor) {
    const errors = [];
    const terminal = await ScriptedTerminal.connect(
      makeHost(site, { waitsForWork: true, onError: (error) => errors.push(error) }),
      caller,
    );
    onTestFinished(() => terminal.close());
    if (errors[0]) throw errors[0];
    return new Operator(terminal, errors);
  }

  get terminal() {
    return this.#terminal;
  }

  /** The 24 rows, with empty input cells as underscores. */
  get screen() {
    const cells = [...this.#terminal.rows().join('')];
    for (const { at, width } of this.#terminal.display.spans.filter((span) => span.input)) {
      for (let cell = at + width - 1; cell >= at && cells[cell] === ' '; cell--) cells[cell] = '_';
    }
    return rowsOf(cells.join(''))
      .map((row) => row.trimEnd())
      .join('\n');
  }

  get code() {
    return this.#terminal.rows()[0].trim().split(' ')[0];
  }

  get message() {
    return this.#terminal.rows()[23].trim();
  }

  /** The cursor's row up to the cursor, such as `Employee Id:`. */
  get beforeCursor() {
    const { cursor } = this.#terminal;
    return this.#terminal.rows()[rowOf(cursor)].slice(0, columnOf(cursor)).trim();
  }

  /** The first row that holds `text`, with single spaces between its words. */
  row(text) {
    return this.screen
      .split('\n')
      .find((row) => row.includes(text))
      ?.replace(/\s+/g, ' ')
      .trim();
  }

  /** Types keys such as `AS<Enter>`, and adds the screen that results to the transcript. */
  async type(keys) {
    const scans = await scansDuring(() => this.#terminal.play(macro(keys)));
    if (this.#errors[0]) throw this.#errors[0];
    expect.soft(scans, 'Add an index, or a reason in test/support/query-plans/allowed').toEqual([]);
    expect(this.#terminal.complaints, this.screen).toEqual([]);
    const { cursor } = this.#terminal;
    this.#log.push(
      `>>> ${keys}\n${this.screen}\n${`-- cursor ${rowOf(cursor)},${columnOf(cursor)} `.padEnd(80, '-')}\n`,
    );
    return this;
  }

  /** Puts the cursor on the first cell of `text`, then types. */
  on(text, keys) {
    const at = this.#terminal.rows().join('').indexOf(text);
    expect(at, `"${text}" is not on the screen:\n${this.screen}`).toBeGreaterThanOrEqual(0);
    return this.type(`<MoveCursor(${rowOf(at)},${columnOf(at)})>${keys}`);
  }

  /** Empties the first input after `label`, then types. */
  after(label, keys) {
    return this.on(label, `<Tab><EraseEOF>${keys}`);
  }

  /** Goes to the systems menu, then to a screen by direct command. */
  go(code) {
    return this.type(`${this.code === 'MENU' ? '<Home>' : '<PF22>'}<Tab>${code}<Enter>`);
  }

  /** Compares everything typed and shown with test/transcripts/NAME.txt. */
  matchesTranscript(name) {
    return expect(this.#log.join('\n')).toMatchFileSnapshot(resolve('test/transcripts', `${name}.txt`));
  }
}

/** An operator at the systems menu, as `person(...)` describes them. Adds the user if need be. */
export async function signedOn(
  site,
  { userId, roles, employeeId, studentId, quals, departments, campuses },
  makeHost,
) {
  if (!(await accountOf(site, userId)))
    await storeUser(site, userId, roles, { employeeId, studentId, quals, departments, campuses });
  return Operator.connect(site, { origin: 'local', userId }, makeHost);
}
