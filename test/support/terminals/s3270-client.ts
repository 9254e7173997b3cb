import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { addressOf } from '#terminal/display';

/** The real s3270, worked through its standard input. It ends with the test. */
export class S3270 {
  #child;
  #lines;
  /** As of the last action. */
  status = { locked: true, connected: false, rows: 0, columns: 0, cursor: 0 };

  /**
   * Connects on loopback and waits for the first screen.
   * `extended: false` makes it a terminal without extended fields; `caFile` turns on TLS.
   */
  static async connect(
    port,
    { model = '3279-2', tn3270e = true, extended = true, caFile, lu, words = [] } = {},
  ) {
    const client = new S3270(['-model', model, ...(caFile ? ['-cafile', caFile] : []), ...words]);
    const prefixes = [caFile && 'L:', !tn3270e && 'N:', !extended && 'S:', lu && `${lu}@`];
    await client.play(
      `Connect("${prefixes.filter(Boolean).join('')}127.0.0.1:${port}")\nWait(30,InputField)`,
    );
    return client;
  }

  constructor(words) {
    this.#child = spawn('s3270', ['-utf8', ...words], { stdio: ['pipe', 'pipe', 'inherit'] });
    this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    onTestFinished(() => this.close());
  }

  get cursor() {
    return this.status.cursor;
  }

  /** Runs one line, and gives what it printed and whether it worked. */
  async attempt(action) {
    this.#child.stdin.write(`${action}\n`);
    const printed = [];
    for (;;) {
      const { value: line, done } = await this.#lines.next();
      if (done) throw new Error(`s3270 ended during ${action}`);
      if (line === 'ok' || line === 'error') return { ok: line === 'ok', printed };
      if (line.startsWith('data: ')) printed.push(line.slice('data: '.length));
      else this.#readStatus(line);
    }
  }

  /** Like `ScriptedTerminal.play`: returns the lines that `Ascii` printed. Throws when an action fails. */
  async play(script) {
    const all = [];
    for (const action of script.split('\n').filter((line) => !/^\s*(#|$)/.test(line))) {
      const { ok, printed } = await this.attempt(action.trim());
      if (!ok) throw new Error(`s3270 refused ${action}: ${printed.join(' ')}`);
      all.push(...printed);
    }
    return all;
  }

  rows() {
    return this.play('Ascii()');
  }

  async message() {
    return (await this.rows())[23].trim();
  }

  close() {
    this.#child.kill();
  }

  #readStatus(line) {
    const [keyboard, , , connection, , , ...numbers] = line.split(' ');
    const [rows, columns, row, column] = numbers.map(Number);
    this.status = {
      locked: keyboard !== 'U',
      connected: connection !== 'N',
      rows,
      columns,
      cursor: addressOf(row, column),
    };
  }
}
