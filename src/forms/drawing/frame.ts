import type { Context } from '#domain/site/context';
import type { PfKey } from '#terminal/conversation';
import { type Address, addressOf, COLUMNS, type Display, ROWS, type Span } from '#terminal/display';
import { formatDay } from '#values/day';
import { fit } from '#values/text';
import type { KeyUse, Message } from '../screen.ts';
import { BODY_HEIGHT, BODY_TOP, LEFT, WIDTH } from './canvas.ts';

const PF_KEYS = Array.from({ length: 12 }, (_, index) => `PF${index + 1}` as PfKey);
const KEY_RULER = fit(` Enter-${PF_KEYS.map((key) => key.padEnd(6, '-')).join('')}`, COLUMNS);
const CORNER_WIDTH = 12;
const CENTRE_WIDTH = WIDTH - 2 * (CORNER_WIDTH + 1);
const MORE = '... (PF1)';

export interface Frame {
  readonly context: Context;
  readonly code: string;
  readonly application: string;
  readonly title: string;
  readonly keys: Partial<Record<PfKey, KeyUse>>;
  readonly message: Message | undefined;
}

function headLine(left: string, centre: string, right: string): string {
  const centred = centre.padStart((CENTRE_WIDTH + centre.length) / 2);
  return ` ${fit(left, CORNER_WIDTH)} ${fit(centred, CENTRE_WIDTH)} ${right.padStart(CORNER_WIDTH)}`;
}

function twelveHourTime(time: string): string {
  const hour = Number(time.slice(0, 2));
  return `${String(hour % 12 || 12).padStart(2, '0')}${time.slice(2, 5)} ${hour < 12 ? 'AM' : 'PM'}`;
}

/** PF1 shows the whole of a message that is too long for its row. */
export function isCut(text: string): boolean {
  return text.length > WIDTH;
}

export function framed(
  frame: Frame,
  rows: readonly string[],
  spans: readonly Span[],
  cursor: Address,
): Display {
  const { context, keys, message } = frame;
  const whole = message?.text ?? '';
  const said = isCut(whole) ? whole.slice(0, WIDTH - MORE.length) + MORE : whole;
  const text =
    headLine(frame.code, `***** ${frame.application} *****`, context.training ? 'Training' : 'Production') +
    headLine(
      formatDay(context.now.day, 'Mon DD,YY'),
      `- ${frame.title} -`,
      twelveHourTime(context.now.time),
    ) +
    rows.slice(BODY_TOP, BODY_TOP + BODY_HEIGHT).join('') +
    KEY_RULER +
    fit(`       ${PF_KEYS.map((key) => fit(keys[key]?.label ?? '', 5)).join(' ')}`, COLUMNS) +
    ` ${fit(said, WIDTH)}`;
  const title: Span = { at: addressOf(1, LEFT + CORNER_WIDTH + 1), width: CENTRE_WIDTH, tone: 'bright' };
  const messageRow: Span = {
    at: addressOf(ROWS - 1, LEFT),
    width: WIDTH,
    tone: message?.error ? 'error' : 'bright',
  };
  return { text, spans: [title, ...spans, messageRow], cursor };
}
