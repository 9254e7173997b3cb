import type { Socket } from 'node:net';
import type { SecureContext } from 'node:tls';
import type { LuPrinter } from '#domain/spool/printer-command';
import { CODE_PAGES, type CodePage, X3270_BRACKETS } from '#formats/ebcdic';
import type { Attention, Conversation, Host, Terminal } from '#terminal/conversation';
import { type Display, sizeOf, STANDARD_SIZE } from '#terminal/display';
import type { Admission, Gate } from '../server/gate.ts';
import { type Endpoint, type Listener, listenForTerminals, secured } from '../server/listener.ts';
import type { Log } from '../server/log.ts';
import { attentionFrom, type Device, farewellRecord, messageRecord, screenRecord } from './data-stream.ts';
import { type Features, featuresByName, featuresIn, isQueryReply, QUERY, takesQuery } from './features.ts';
import { DftTransfer, LONGEST_TRANSFER_RECORD } from './file-transfer.ts';
import { type Agreement, DataType, Negotiation } from './negotiation.ts';
import type { PrinterSessions } from './printer-sessions.ts';
import { PrinterStation } from './printer-station.ts';
import { LONGEST_RECORD, Option, record, type TelnetEvent, TelnetReader, Verb } from './telnet.ts';

const NOT_UNDERSTOOD = 'That key or input does not fit this screen. Nothing was done; try again';

/** One 3270 display in records: it remembers what was drawn, and holds each answer against that. */
class DisplayStation {
  readonly #send: (record: Buffer) => void;
  #device: Device;
  /** Undefined while the host has the turn. */
  #shown: Display | undefined;
  #size = STANDARD_SIZE;

  constructor(device: Device, send: (record: Buffer) => void) {
    this.#device = device;
    this.#send = send;
  }

  show(display: Display): void {
    this.#shown = display;
    this.#size = sizeOf(display);
    this.#send(screenRecord(display, this.#device));
  }

  /** While the host has the turn, its answer will do this. */
  redraw(): void {
    if (this.#shown) this.show(this.#shown);
  }

  notify(message: string): void {
    this.#send(messageRecord(message, this.#device, this.#size));
  }

  sayFarewell(farewell: string): void {
    this.#send(farewellRecord(farewell, this.#device));
  }

  /** Gives the key for the host, or deals with the record itself. */
  read(record: Uint8Array): Attention | undefined {
    const shown = this.#shown;
    if (!shown) return undefined;
    const attention = attentionFrom(record, shown, this.#device);
    if (attention) {
      this.#shown = undefined;
      this.#learnBrackets(record, attention);
    } else {
      this.show(shown);
      this.notify(NOT_UNDERSTOOD);
    }
    return attention;
  }

  /** A terminal that types brackets as x3270 does gets them back that way. */
  #learnBrackets(record: Uint8Array, { fields }: Attention): void {
    if (this.#device.page.name !== '037' || !X3270_BRACKETS.some((byte) => record.includes(byte))) return;
    if ([...fields.values()].some((text) => /[[\]]/.test(text)))
      this.#device = { ...this.#device, page: CODE_PAGES.bracket };
  }
}

const PA1 = 0x6c;
const NEGOTIATION_MILLISECONDS = 10_000;
const QUERY_MILLISECONDS = 1000;
/** Time for the last words to be read before the socket is destroyed. */
const LINGER_MILLISECONDS = 1000;
const NOT_A_3270 = 'This port serves 3270 terminals. Use an emulator such as c3270, or connect with ssh.\r\n';

/** TN3270E: 3270 data, with no response wanted. */
const DATA_HEADER = Uint8Array.of(DataType.SCREEN, 0, 0, 0, 0);
const NO_HEADER = Uint8Array.of();

/** One TN3270 connection, from its first byte until the host has finished with it. */
class Connection {
  /** Resolves when the socket is closed and no work is in flight. */
  readonly finished: Promise<void>;
  readonly #closed: Promise<unknown>;
  readonly #socket: Socket;
  readonly #admission: Admission;
  readonly #host: Host;
  readonly #queryMilliseconds: number;
  readonly #page: CodePage;
  readonly #printers: PrinterSessions | undefined;
  readonly #reader = new TelnetReader();
  readonly #negotiation: Negotiation;
  #header: Uint8Array | undefined;
  #station: DisplayStation | undefined;
  #conversation: Conversation | undefined;
  #transfer: DftTransfer | undefined;
  /** Bytes that the host has asked for, which the limit on input does not count. */
  #invitedBytes = 0;
  #printer: LuPrinter | undefined;
  #printing: { readonly station: PrinterStation; readonly done: Promise<void> } | undefined;
  #ending: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    socket: Socket,
    admission: Admission,
    { host, page, printers, queryMilliseconds }: Tn3270Options,
  ) {
    this.#socket = socket;
    this.#admission = admission;
    this.#host = host;
    this.#queryMilliseconds = queryMilliseconds ?? QUERY_MILLISECONDS;
    this.#page = page;
    this.#printers = printers;
    this.#negotiation = new Negotiation({
      send: (bytes) => this.#write(bytes),
      agreed: (agreement) => this.#identifyDevice(agreement),
      printerAsked:
        printers && ((lu) => void this.#findPrinter(printers, lu).catch((err: unknown) => this.#fail(err))),
      failed: () => this.#turnAway(),
    });
    this.#closed = new Promise((closed) => socket.once('close', closed));
    this.finished = this.#closed.then(() => {
      clearTimeout(this.#timer);
      return this.#endConversation();
    });
    socket.on('data', (chunk) => this.#guarded(() => this.#receive(chunk)));
    this.#after(NEGOTIATION_MILLISECONDS, () => this.#turnAway());
    this.#negotiation.begin();
  }

  async close(farewell: string): Promise<void> {
    clearTimeout(this.#timer);
    await this.#endConversation();
    this.#hangUp(farewell);
    await this.finished;
  }

  get #listening(): boolean {
    return this.#socket.writable && !this.#ending;
  }

  #receive(chunk: Buffer): void {
    const invited = Math.min(this.#invitedBytes, chunk.length);
    this.#invitedBytes -= invited;
    if (!this.#admission.received(chunk.length - invited)) return;
    this.#reader.longestRecord = this.#transfer?.isWaiting ? LONGEST_TRANSFER_RECORD : LONGEST_RECORD;
    for (const event of this.#reader.read(chunk)) if (this.#listening) this.#handle(event);
  }

  #handle(event: TelnetEvent): void {
    if (event.kind === 'record') this.#hearRecord(event.bytes);
    else if (event.kind === 'option') this.#hearOption(event.verb, event.option);
    else if (event.kind === 'subnegotiation') this.#negotiation.hearSubnegotiation(event.bytes);
    else if (event.kind === 'attn') this.#conversation?.cancel();
    else this.#admission.expel('record too long');
  }

  #hearOption(verb: Verb, option: number): void {
    const isMark = option === Option.TIMING_MARK && (verb === Verb.WILL || verb === Verb.WONT);
    if (isMark && this.#printing) this.#printing.station.hearTimingMark();
    else this.#negotiation.hearOption(verb, option);
  }

  #hearRecord(bytes: Uint8Array): void {
    if (this.#printing) return this.#printing.station.hear(bytes);
    const header = this.#header;
    // A terminal that goes into line mode erases its screen. 3270 data brings it back.
    if (header === DATA_HEADER && bytes[0] === DataType.NVT) return this.#station?.redraw();
    if (!header || bytes.length <= header.length) return;
    if (header === DATA_HEADER && bytes[0] !== DATA_HEADER[0]) return;
    const data = bytes.subarray(header.length);
    if (this.#transfer?.isWaiting) return this.#transfer.hear(data);
    if (isQueryReply(data)) {
      if (!this.#station) this.#converse(featuresIn(data));
      return;
    }
    // Where ATTN needs an SNA session, the operator can still unlock the keyboard and press PA1.
    if (data[0] === PA1) this.#conversation?.cancel();
    const attention = this.#station?.read(data);
    if (attention) this.#conversation?.press(attention);
  }

  async #findPrinter(printers: PrinterSessions, lu: string): Promise<void> {
    const found = await printers.reserve(lu, this.#admission.origin, this.#closed);
    if (typeof found === 'number') this.#admission.log.warn({ lu, reason: found }, 'printer refused');
    else this.#printer = found;
    this.#negotiation.answerPrinter(typeof found === 'number' ? found : found.lu);
  }

  #print(printers: PrinterSessions, printer: LuPrinter): void {
    clearTimeout(this.#timer);
    this.#admission.identify(`printer ${printer.name}`);
    const station = new PrinterStation((bytes) => this.#write(bytes), this.#page);
    const done = printers.serve(printer, station, this.#admission.log).then(() => this.#letGo());
    this.#printing = { station, done };
  }

  #identifyDevice({ terminalType, tn3270e }: Agreement): void {
    this.#admission.log.info({ terminalType, tn3270e }, 'terminal agreed');
    if (this.#printers && this.#printer) return this.#print(this.#printers, this.#printer);
    this.#header = tn3270e ? DATA_HEADER : NO_HEADER;
    if (!takesQuery(terminalType)) return this.#converse(featuresByName(terminalType));
    this.#send(QUERY);
    this.#after(this.#queryMilliseconds, () => this.#converse(featuresByName(terminalType)));
  }

  #converse(features: Features): void {
    clearTimeout(this.#timer);
    const station = new DisplayStation({ ...features, page: this.#page }, (data) => this.#send(data));
    const request = (data: Buffer): void => {
      // Telnet may double every byte.
      this.#invitedBytes = 2 * LONGEST_TRANSFER_RECORD;
      this.#send(data);
    };
    if (features.transferBytes) this.#transfer = new DftTransfer(request, features.transferBytes);
    const terminal: Terminal = {
      kind: '3270',
      fileTransfer: this.#transfer,
      largeSize: () => features.largeSize,
      show: (display) => {
        station.show(display);
        this.#admission.identify(this.#conversation?.userId);
      },
      notify: (message) => station.notify(message),
      hangUp: (farewell) => this.#hangUp(farewell),
    };
    this.#station = station;
    this.#conversation = this.#host(terminal, { origin: this.#admission.origin });
  }

  #endConversation(): Promise<void> {
    this.#transfer?.end();
    this.#printing?.station.end();
    this.#ending ??= Promise.resolve(this.#printing?.done ?? this.#conversation?.end()).catch(
      (err: unknown) => this.#admission.log.error({ err }, 'conversation did not end cleanly'),
    );
    return this.#ending;
  }

  #turnAway(): void {
    this.#admission.log.info('not a 3270 display');
    this.#write(Buffer.from(NOT_A_3270));
    this.#letGo();
  }

  #hangUp(farewell: string): void {
    this.#station?.sayFarewell(farewell);
    this.#letGo();
  }

  #letGo(): void {
    if (this.#socket.destroyed) return;
    this.#socket.end();
    this.#after(LINGER_MILLISECONDS, () => this.#socket.destroy());
  }

  #send(data: Uint8Array): void {
    this.#write(record(this.#header ?? NO_HEADER, data));
  }

  #write(bytes: Buffer): void {
    const queuedAboveTcp = 'encrypted' in this.#socket ? this.#socket.writableLength : 0;
    if (this.#socket.writable && this.#admission.mayWrite(queuedAboveTcp)) this.#socket.write(bytes);
  }

  /** Replaces whatever was being waited for. */
  #after(milliseconds: number, work: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#guarded(work), milliseconds);
  }

  /** A fault on one connection must not end the server. */
  #guarded(work: () => void): void {
    try {
      work();
    } catch (err) {
      this.#fail(err);
    }
  }

  #fail(err: unknown): void {
    this.#admission.log.error({ err }, 'connection failed');
    this.#admission.expel('internal error');
  }
}

export interface Tn3270Options extends Endpoint {
  readonly host: Host;
  readonly gate: Gate;
  readonly log: Log;
  readonly page: CodePage;
  /** Without it, only displays are served. */
  readonly printers?: PrinterSessions;
  /** With it, connections speak TLS from their first byte. */
  readonly tls?: SecureContext;
  /** How long a terminal has to say what it can do, before its type's name is taken for that. */
  readonly queryMilliseconds?: number;
}

export function listenTn3270(options: Tn3270Options): Promise<Listener> {
  const { tls } = options;
  return listenForTerminals(
    options,
    tls ? 'tn3270-tls' : 'tn3270',
    (socket, admission) => new Connection(tls ? secured(socket, tls, admission) : socket, admission, options),
  );
}
