import { addressOf, rowsOf } from '#terminal/display';
import { PageClient } from '../../support/terminals/page-client.ts';
import type { Run } from './run.ts';
import { DEMO_USER } from './servers.ts';

/** A terminal whose screens say what their inputs and keys are, so that it can work screens that it does not know. */
export class Browser {
  readonly #page: PageClient;

  private constructor(page: PageClient) {
    this.#page = page;
  }

  static async signOn(run: Run, port: number): Promise<Browser> {
    const page = await PageClient.open(`http://127.0.0.1:${port}`);
    run.defer(() => page.socket.terminate());
    return new Browser(await page.signOn(DEMO_USER.userId, DEMO_USER.password));
  }

  get rows(): string[] {
    return rowsOf(this.#page.screen.display.text);
  }

  get message(): string {
    return this.rows[23].trim();
  }

  get #labels(): [string, string][] {
    return Object.entries(this.#page.screen.display.outline.labels);
  }

  /** The first input with this label past the cursor, or else the last, since key fields stand at the foot. */
  inputAt(label: string, cursor = Infinity): number | undefined {
    const labelled = this.#labels.flatMap(([at, own]) => (own === label ? Number(at) : []));
    return labelled.find((at) => at >= cursor) ?? labelled.at(-1);
  }

  labelOf(key: string): string | undefined {
    return this.#page.screen.display.outline.keys[key];
  }

  /** Where `text` first shows. */
  find(text: string): number {
    const row = this.rows.findIndex((each) => each.includes(text));
    if (row < 0) this.fail(text);
    return addressOf(row, this.rows[row].indexOf(text));
  }

  /** Types into the inputs that `typed` names by their labels, presses `key` and waits for the screen. */
  async press(key: string, typed: Record<string, string> = {}, cursor?: number): Promise<void> {
    const { turn, display } = this.#page.screen;
    const fields = Object.entries(typed).map(([label, text]) => [
      this.inputAt(label, cursor) ?? this.fail(label),
      text,
    ]);
    this.#page.send({ type: 'key', turn, key, cursor: cursor ?? display.cursor, fields });
    for (let answer; answer?.type !== 'screen';) answer = (await this.#page.next()) ?? this.fail('an answer');
    if (this.message.includes('Internal error')) this.fail('no error');
  }

  async goToTop(): Promise<void> {
    while (!this.rows[0].startsWith(' MENU '))
      await this.press(this.labelOf('PF22') === undefined ? 'PF2' : 'PF22');
  }

  fail(wanted: string): never {
    throw new Error(`Expected ${wanted} on this screen:\n${this.rows.join('\n')}`);
  }
}
