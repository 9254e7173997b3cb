import { SYSTEMS_MENU } from '#forms/dispatch/registry';
import { parseScript } from '#frontends/script/parse-script';
import { ScriptedTerminal } from '#frontends/script/scripted-terminal';
import { hostFor, registry } from '#screens/host';
import { columnOf, rowOf } from '#terminal/display';
import { scansDuring } from '#test/query-plans/watch';

const SENDS = /^(Enter|Clear|P[FA]\()/gm;
const LINES_KEPT = 30;
/** What a value looks like when it reaches the screen unformatted, or a child process's crash. */
const LEAKS = /undefined|\[object |Invalid Date|Infinity|\bnull\b|[a-z]Error\b|constraint failed/;

/** One user's terminal. It adds each fault that it sees to the tally, with the keys that led to it. */
export class Desk {
  #site;
  #tally;
  #terminal;
  #typed = [];

  constructor(site, userId, tally) {
    [this.#site, this.userId, this.#tally] = [site, userId, tally];
  }

  get rows() {
    return this.#terminal.rows();
  }

  get inputs() {
    return this.#terminal.display.spans.filter((span) => span.input);
  }

  get code() {
    return this.rows[0].trim().split(' ')[0];
  }

  get message() {
    return this.rows[23].trim();
  }

  get atMenu() {
    return this.#terminal.farewell !== undefined || this.rows[20].includes('Direct command');
  }

  /** Comes back to the systems menu, whatever was left unsaved, and gives a direct command. */
  async go(code) {
    if (!this.#terminal || this.#terminal.farewell !== undefined) await this.#connect();
    for (let tries = 0; this.code !== SYSTEMS_MENU && tries < 4; tries++) await this.press('PF(22)');
    if (!this.rows[20].includes('Direct command')) await this.#connect();
    await this.press(`Home\nEraseEOF\nTab\nEraseEOF\nString("${registry.get(code).code}")\nEnter`);
  }

  moveTo(address) {
    return this.press(`MoveCursor(${rowOf(address)},${columnOf(address)})`);
  }

  /** Plays lines of a macro. */
  async press(script) {
    this.#typed = [...this.#typed, script.replaceAll('\n', ' ')].slice(-LINES_KEPT);
    const sent = script.match(SENDS)?.length ?? 0;
    this.#tally.sent += sent;
    this.#tally.keystrokes += parseScript(script).flatMap((step) => step.keys ?? []).length;
    this.#tally.typed(script);
    for (const scan of await scansDuring(() => this.#terminal.play(`Reset\n${script}`))) this.#fault(scan);
    const leak = sent > 0 && LEAKS.exec(this.rows.join('\n'));
    if (leak) this.#fault(`${this.code} shows ${leak[0]}`);
  }

  close() {
    return this.#terminal?.close();
  }

  async #connect() {
    await this.close();
    const onError = (error) => this.#fault(error.stack ?? String(error));
    const host = hostFor(this.#site, { onError, waitsForWork: true });
    this.#terminal = await ScriptedTerminal.connect(host, { origin: 'local', userId: this.userId });
  }

  #fault(what) {
    const screen = this.#terminal ? this.rows.map((row) => row.trimEnd()).join('\n') : '';
    this.#tally.fault(what, `${this.userId} typed: ${this.#typed.join(' ')}\n${screen}`);
  }
}
