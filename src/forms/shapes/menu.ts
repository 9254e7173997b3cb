import { type Notice, noticesFor } from '#domain/site/notice-list';
import { type Address, addressOf, columnOf, type Pointable, rowOf } from '#terminal/display';
import { isTransferCommand } from '#terminal/transfer-command';
import { refuse } from '#values/refusal';
import { fit, wrap } from '#values/text';
import { upperText } from '#values/value-type';
import { showHelp } from '../dispatch/assist.ts';
import { applicationCode, SYSTEMS_MENU } from '../dispatch/registry.ts';
import { Navigation } from '../dispatch/session.ts';
import { BODY_TOP, Canvas, LEFT, WIDTH } from '../drawing/canvas.ts';
import { drawPicture, parsePicture, pictureProblems } from '../drawing/picture.ts';
import { type Field, field, type Fields, optional, parseFields } from '../field.ts';
import { carry, startingTexts } from '../panel/carrying.ts';
import type { Directory, Identity, MenuTraits, Message, Screen, Visit } from '../screen.ts';
import { pick } from './window.ts';

interface MenuEntry {
  readonly screen: Screen;
  /** For each `R` column, whether the screen needs that key field. */
  readonly required: readonly boolean[];
}

const HALF = Math.floor(WIDTH / 2);
const RULE = '-'.repeat(WIDTH);
const EXPLANATION = 'System/Function/Explanation';
const TITLE_WIDTH = 41;
const HEADING_LINES = 2;
const ASIDE_COLUMN = 54;
const STANDING_ENTRIES = Object.entries({ '?': 'Help', '.': 'Terminate' });

function entryCode({ code, menu }: Screen): string {
  return menu?.listedAs ?? code.slice(code.lastIndexOf('.') + 1);
}

function line(code: string, title: string, marks: readonly string[] = []): string {
  return [`${code.padEnd(5)} ${marks.length > 0 ? fit(title, TITLE_WIDTH) : title}`, ...marks].join(' ');
}

/** For half the screen, where each mark has one column. */
function narrowLine(code: string, title: string, marks: readonly string[]): string {
  return `${fit(`${code.padEnd(4)} ${title}`, HALF - marks.length - 1)} ${marks.join('')}`;
}

interface MenuBody {
  readonly lines: readonly string[];
  /** The lines that are left for notices when the entries are drawn without any decoration. */
  readonly spareLines: number;
  readonly pointable: readonly Required<Pointable>[];
  entryAt(cursor: Address): Screen | undefined;
}

/** The entries within `height` lines: in two columns when one is too long, and with as much decoration as fits. */
function layOutEntries(
  entries: readonly MenuEntry[],
  aside: readonly Screen[],
  headings: readonly string[],
  height: number,
  noticeCount: number,
): MenuBody {
  // Two columns have no room for the `R` marks' headings, so the rule under the heading gives way first.
  const top = headings.length > 0 && entries.length === height - 1 ? 1 : HEADING_LINES;
  const twoColumns = entries.length > height - top;
  const depth = twoColumns ? Math.ceil(entries.length / 2) : entries.length;
  const listed = entries.map(({ screen, required }) => {
    if (twoColumns && headings.length > 0)
      return narrowLine(
        entryCode(screen),
        screen.title,
        required.map((each) => (each ? 'R' : ' ')),
      );
    const marks = headings.map(({ length }, index) =>
      (required[index] ? 'R' : '').padStart((length + 1) / 2).padEnd(length),
    );
    return line(entryCode(screen), screen.title, marks);
  });
  aside.forEach((screen, row) => {
    listed[row] = fit(listed[row] ?? '', ASIDE_COLUMN) + line(entryCode(screen), screen.title);
  });
  const heading =
    twoColumns && headings.length > 0
      ? narrowLine(
          'Code',
          EXPLANATION,
          headings.map((each) => each.charAt(0)),
        )
      : line('Code', EXPLANATION, headings);
  const besides = (left = '', right = ''): string => (twoColumns ? `${fit(left, HALF)} ${right}` : left);
  const lines = [
    besides(heading, heading),
    ...(top === HEADING_LINES ? [RULE] : []),
    ...listed.slice(0, depth).map((entry, row) => besides(entry, listed[row + depth])),
  ];

  const spareLines = Math.max(0, height - lines.length);
  const room = (): number => height - lines.length - noticeCount;
  const pointable = entries.map(({ screen }, index) => ({
    at: addressOf(BODY_TOP + top + (index % depth), index < depth ? LEFT : LEFT + HALF + 1),
    width: twoColumns ? HALF : aside[index] ? ASIDE_COLUMN - 1 : WIDTH,
    code: entryCode(screen),
  }));
  aside.forEach((screen, row) => {
    const at = addressOf(BODY_TOP + top + row, LEFT + ASIDE_COLUMN);
    pointable.push({ at, width: WIDTH - ASIDE_COLUMN, code: entryCode(screen) });
  });
  for (const [code, title] of room() >= 3 ? STANDING_ENTRIES : []) {
    pointable.push({ at: addressOf(BODY_TOP + lines.length, LEFT), width: WIDTH, code });
    lines.push(line(code, title));
  }
  if (room() >= 1) lines.push(RULE);

  return {
    lines: lines.slice(0, height),
    spareLines,
    pointable: pointable.filter(({ at }) => rowOf(at) < BODY_TOP + height),
    entryAt(cursor) {
      const row = rowOf(cursor) - BODY_TOP - top;
      if (row < 0 || row >= depth) return undefined;
      if (aside[row] && columnOf(cursor) >= LEFT + ASIDE_COLUMN) return aside[row];
      return entries[twoColumns && columnOf(cursor) > HALF ? row + depth : row]?.screen;
    },
  };
}

interface MenuNotice {
  readonly line: string;
  readonly screen?: Screen;
  readonly keys?: Notice['keys'];
}

function carryKeysOf(visit: Visit, { screen, keys = {} }: MenuNotice): void {
  for (const [name, text] of Object.entries(keys)) {
    const carried = screen?.keys?.[name]?.carry;
    if (carried) visit.carried.set(carried, text);
  }
}

const CODE_WIDTH = 11;

/** The systems menu shows all of a user's notices, and an application's main menu shows that application's. Other menus show none. */
async function menuNotices(visit: Visit, room: number): Promise<MenuNotice[]> {
  const { code: here, menu } = visit.screen;
  if (here !== SYSTEMS_MENU && !menu?.application) return [];

  const { directory } = visit;
  const all = await noticesFor(visit.site, visit.context, directory.noticeSources);
  const notices = all.flatMap(({ code, text, application, keys }): MenuNotice[] => {
    if (code === undefined) return [{ line: text }];
    const belongs = here === SYSTEMS_MENU || here === (application ?? applicationCode(code));
    const screen = belongs ? directory.allowed(code) : undefined;
    return screen ? [{ line: `${code.padEnd(CODE_WIDTH)} ${text}`, screen, keys }] : [];
  });
  if (notices.length <= room || room <= 1) return notices.slice(0, room);
  const shown = notices.slice(0, room - 1);
  const others = new Set(notices.slice(shown.length).flatMap(({ screen }) => screen?.code ?? []));
  const also = `${'Also'.padEnd(CODE_WIDTH)} ${[...others].join(' ')}`;
  // Cut between codes, since part of a code may be the code of another screen.
  const [whole] = wrap(also, WIDTH - ' ...'.length);
  return [...shown, { line: also.length > WIDTH ? `${whole} ...` : also }];
}

/**
 * The screen that a command names, or that the operator picks from those with its words in their titles.
 * A command begun in the Code field fills it and runs on, so `inCode` is tried as its start.
 */
async function screenForCommand(visit: Visit, command: string, inCode: string): Promise<Screen | undefined> {
  const { directory } = visit;
  const whole = inCode + command;
  const named = directory.resolve(whole) ?? directory.resolve(command);
  if (named) return named;
  const words =
    [whole, command].find((each) => directory.titled(each).length > 0) ??
    refuse(`No screen has the code or title ${whole}`, 'direct');
  const matches = directory.titled(words).map(({ code, title }) => ({ value: code, label: title }));
  const chosen = await pick(visit, { title: `Screens for ${words}` }, () => Promise.resolve(matches));
  return chosen === null ? undefined : directory.resolve(chosen.value);
}

interface MenuSpec<K extends Fields> extends Omit<Identity, 'roles'>, MenuTraits {
  /** The entries' codes in the order to list them. Screens under this menu that it leaves out follow. */
  readonly order: string;
  /** Entries that stand to the right of the first ones, so that the lines below stay where released macros point. */
  readonly aside?: readonly string[];
  /** The lines above `Direct command`, with `{code}` and the key fields. */
  readonly foot?: string;
  readonly keys?: K;
  /** Headings of the `R` columns, for the key fields that entries may require. */
  readonly requirable?: Partial<Record<keyof K, string>>;
  readonly codeWidth?: number;
  /** Commands that open nothing, each with the message that answers it. The cursor goes back to Code. */
  readonly replies?: ReadonlyMap<string, string>;
}

const DIRECT_COMMAND = optional(field('Direct command', upperText(40), { skips: false }));
/** An emulator will not begin a transfer unless its whole command fits in the field. */
const TRANSFER_COMMAND = { ...DIRECT_COMMAND, width: 62 };

function requires(screen: Screen, { carry: carried }: Field<unknown>): boolean {
  return Object.values(screen.keys ?? {}).some((key) => key.required && key.carry === carried);
}

/** A menu of the screens whose codes begin with its own. It lists what the user's roles allow. */
export function menu<K extends Fields>(spec: MenuSpec<K>): Screen {
  const { code, title, heading, help, order, codeWidth = 2 } = spec;
  const keys: Fields = Object.fromEntries(
    Object.entries(spec.keys ?? {}).map(([name, key]) => [name, optional(key)]),
  );
  const codeField = optional(
    field('Code', upperText(4), { width: codeWidth, runsOn: codeWidth < 4 ? /^SOFF/i : undefined }),
  );
  const fields: Fields = { code: codeField, ...keys, direct: DIRECT_COMMAND };
  const picture = parsePicture(
    `...\n${spec.foot?.replace(/^\n/, '') ?? 'Code: {code}'}\nDirect command: {direct${' '.repeat(32)}}`,
  );
  const requirable = Object.entries<string | undefined>(spec.requirable ?? {});
  const rank = (screen: Screen): number =>
    `${order} ${entryCode(screen)}`.split(' ').indexOf(entryCode(screen));

  function entriesIn(directory: Directory): MenuEntry[] {
    const screens = directory
      .under(code)
      .filter((screen) => !spec.aside?.includes(screen.code))
      .toSorted((first, second) => rank(first) - rank(second));
    return screens.map((screen) => ({
      screen,
      required: requirable.map(([name]) => keys[name] !== undefined && requires(screen, keys[name])),
    }));
  }

  // Menus are most of what operators see, so each is laid out once for a directory and a count of notices.
  const bodies = new WeakMap<Directory, MenuBody[]>();
  const headings = requirable.map(([, label = '']) => label);
  function bodyFor(directory: Directory, noticeCount: number): MenuBody {
    const known = bodies.get(directory) ?? [];
    bodies.set(directory, known);
    known[noticeCount] ??= layOutEntries(
      entriesIn(directory),
      (spec.aside ?? []).flatMap((each) => directory.allowed(each) ?? []),
      headings,
      picture.stretch.height,
      noticeCount,
    );
    return known[noticeCount];
  }

  async function choose(
    visit: Visit,
    textOf: (name: string) => string,
    pointedAt: Screen | undefined,
  ): Promise<Screen | undefined> {
    const [typed, direct] = [textOf('code').toUpperCase(), textOf('direct').toUpperCase()];
    const command = direct || typed;
    if (command === 'SOFF') throw new Navigation({ to: 'sign-off' });
    if (command === '.') visit.leave();
    if (command === '?') return void (await showHelp(visit));

    const values = parseFields(keys, textOf);
    carry(visit, keys, values);
    if (direct !== '') return screenForCommand(visit, direct, typed);
    if (typed === '' && !pointedAt) return undefined;
    const screen =
      typed === '' ? pointedAt : visit.directory.resolve(code === SYSTEMS_MENU ? typed : `${code}.${typed}`);
    if (!screen) refuse(`${typed} is not on this menu. Type one of the codes shown`, 'code');
    for (const [name] of requirable) {
      const key = keys[name];
      if (key && values[name] === null && requires(screen, key))
        refuse(`${key.label} is required for ${entryCode(screen)}`, name);
    }
    return screen;
  }

  async function run(visit: Visit): Promise<void> {
    let texts = await startingTexts(visit, keys);
    for (let message: Message | undefined; ;) {
      const canvas = new Canvas();
      drawPicture(canvas, picture, (slot) => {
        const slotField = fields[slot.name];
        const text = texts.get(slot.name) ?? '';
        if (slotField === DIRECT_COMMAND && visit.fileTransfer)
          canvas.input({ ...slot, width: TRANSFER_COMMAND.width }, slot.name, TRANSFER_COMMAND, text);
        else if (slotField) canvas.input(slot, slot.name, slotField, text);
      });
      const { directory } = visit;
      const notices = await menuNotices(visit, bodyFor(directory, 0).spareLines);
      const { lines, pointable, entryAt } = bodyFor(directory, notices.length);
      const noticesTop = BODY_TOP + lines.length;
      lines.forEach((text, row) => canvas.write(BODY_TOP + row, LEFT, text, 'normal'));
      notices.forEach(({ line }, row) => canvas.write(noticesTop + row, LEFT, fit(line, WIDTH), 'bright'));
      canvas.commandInputs.push(...['code', 'direct'].flatMap((name) => canvas.inputNamed(name)?.at ?? []));
      canvas.pointable.push(
        ...pointable.map((entry) => (entry.code.length > codeWidth ? { ...entry, code: '' } : entry)),
        ...notices.flatMap(({ screen }, row) =>
          screen ? { at: addressOf(noticesTop + row, LEFT), width: WIDTH } : [],
        ),
      );

      const atFault = canvas.inputNamed(message?.field)?.at;
      const { key, cursor } = await visit.exchange({ canvas, message, cursor: atFault });
      if (key === 'PF2') return;
      texts = new Map(canvas.inputs.map(({ id, text }) => [id, text]));
      try {
        const notice = notices[rowOf(cursor) - noticesTop];
        const pointedAt = entryAt(cursor) ?? notice?.screen;
        const textOf = (name: string): string => texts.get(name) ?? '';
        if (isTransferCommand(textOf('direct'))) {
          message = await visit.transferFile(textOf('direct'));
          texts.delete('direct');
          continue;
        }
        const reply = spec.replies?.get((textOf('code') + textOf('direct')).toUpperCase());
        const screen = reply === undefined ? await choose(visit, textOf, pointedAt) : undefined;
        if (screen && screen === notice?.screen) carryKeysOf(visit, notice);
        if (screen) throw new Navigation({ to: 'screen', code: screen.code, replacing: false });
        texts.delete('code');
        texts.delete('direct');
        message = reply === undefined ? undefined : { text: reply };
      } catch (error) {
        message = visit.explain(error);
      }
    }
  }

  const problems = (): string[] => pictureProblems(picture, fields);
  return { code, title, heading, help, roles: [], menu: spec, run, problems };
}
