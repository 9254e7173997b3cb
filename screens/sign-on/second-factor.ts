// The windows and the page of the second factor. No menu lists them: sign-on and PW lead here.
import { LONGEST_PASSWORD } from '#domain/access/passwords';
import {
  type Enrolment,
  hasSecondFactor,
  newEnrolment,
  recoveryCodesLeft,
} from '#domain/access/second-factor';
import { allowEnrolment, answerChallenge, type Enrol, enrol } from '#domain/access/challenge';
import type { Challenge } from '#domain/access/sign-on';
import { BODY_TOP, Canvas, LEFT } from '#forms/drawing/canvas';
import { drawPicture, parsePicture } from '#forms/drawing/picture';
import { qrCodeLines } from '#forms/drawing/qr-code';
import { ask, field, optional, type Visit } from '#forms/kit';
import type { Message } from '#forms/screen';
import { refuse } from '#values/refusal';
import { counted } from '#values/text';
import { text } from '#values/value-type';

const CODE = field('Code', text(19), {
  hidden: true,
  skips: false,
  help: `Type the six digits that your authenticator app shows for Greenbar. Each code works once, so wait for the
    next if you have just used this one.

    Without your phone, type one of your recovery codes. Without those too, ask an administrator to remove your
    second factor.`,
});

const FIRST_CODE = field('Code', text(7), {
  skips: false,
  help: `A second factor is a code that changes every 30 seconds, which sign-on asks for after your password. Any
    authenticator app makes it.

    Add an account in the app, by scanning the square if there is one, or by typing the secret. The spaces do not
    matter. If the app asks, the account is time-based, with six digits. Then type the code that the app shows.`,
});

const SET_UP = parsePicture(`
Set up your second factor

1. Open an authenticator app on your
   phone, and add an account.

2. {how                             }

   {secret           }
   {secret           }

3. Type the code that the app shows.

   Code: {code }`);

const QR_COLUMN = 42;

async function drawSetUp({ terminalKind }: Visit, { secret, uri }: Enrolment): Promise<Canvas> {
  const canvas = new Canvas();
  // A 3270 has no block characters.
  const square = terminalKind === '3270' ? [] : await qrCodeLines(uri);
  const shown: Record<string, string> = {
    how: square.length > 0 ? 'Scan the square, or type this:' : 'Type this secret into the app:',
    secret: secret.replace(/.{4}(?!$)/g, '$& '),
  };
  drawPicture(canvas, SET_UP, (slot) =>
    slot.name === 'code' ? canvas.input(slot, 'code', FIRST_CODE, '') : canvas.show(slot, shown[slot.name]),
  );
  square.forEach((line, row) => canvas.chart(BODY_TOP + row, LEFT + QR_COLUMN, line));
  return canvas;
}

/** Gives the recovery codes, or null on PF2. */
async function setUp(visit: Visit, userId: string, store: Enrol): Promise<string[] | null> {
  const enrolment = await newEnrolment(visit.context, userId);
  const keys = { PF2: { label: 'retrn' } };
  for (let message: Message = { text: 'Type the code and press ENTER, or press PF2 to cancel' }; ;) {
    const canvas = await drawSetUp(visit, enrolment);
    if ((await visit.exchange({ canvas, keys, message })).key === 'PF2') return null;
    try {
      return await store(enrolment, FIRST_CODE.parse(canvas.inputNamed('code')?.text ?? ''));
    } catch (error) {
      message = visit.explain(error);
    }
  }
}

/** The codes are shown only once, so a key that is pressed by habit must not leave this page. */
async function showRecoveryCodes(visit: Visit, codes: readonly string[]): Promise<void> {
  const canvas = new Canvas();
  const lines = [
    'Your second factor is set up. These are your recovery codes:',
    '',
    ...codes.map((code) => `    ${code}`),
    '',
    'Each signs you on once without your phone. They are not shown again.',
    'Write them down, and keep them apart from your phone and your password.',
  ];
  lines.forEach((line, row) => canvas.write(BODY_TOP + 1 + row, LEFT, line));
  const page = {
    canvas,
    keys: { PF2: undefined, PF3: undefined, PF12: undefined, PF22: undefined, PF10: { label: 'confm' } },
    message: { text: 'Press PF10 when you have written them down' },
  };
  while ((await visit.exchange(page)).key === 'Enter');
}

const cancelled = (): never => refuse('You are not signed on. Type your password to begin again', 'password');

/** Signs on a user who has given the password, once they have given a code too. Gives the message for the menu. */
export async function finishSignOn(visit: Visit, challenge: Challenge): Promise<string | undefined> {
  const { site } = visit;
  const { userId } = challenge;
  if (!challenge.isEnrolled) {
    const codes = (await setUp(visit, userId, (...given) => enrol(site, challenge, ...given))) ?? cancelled();
    visit.signOn(userId);
    return void (await showRecoveryCodes(visit, codes));
  }
  const given = await ask(visit, {
    title: 'Second factor',
    picture: `
Type the code from your authenticator app, or a recovery code.

Code: {code             }`,
    fields: { code: CODE },
    accept: ({ code }) => answerChallenge(site, challenge, code),
  });
  if (given === null) cancelled();
  visit.signOn(userId);
  if (given === 'code') return undefined;
  const left = await recoveryCodesLeft(visit.context, userId);
  return `You have ${counted(left, 'recovery code')} left. PF6 on PW sets up a new phone and new codes`;
}

/** Sets up a second factor by the user's own wish, or replaces it. */
export async function changeSecondFactor(visit: Visit): Promise<string> {
  const { db, actor } = visit.context;
  const isEnrolled = await hasSecondFactor(db, actor.userId);
  const store = await ask(visit, {
    title: 'Second factor',
    picture: `
{purpose                                                              }

Password:
{password                                                      }
Code or recovery code, if you have a second factor now:
{code             }`,
    show: {
      purpose: isEnrolled
        ? 'This replaces your second factor and your recovery codes.'
        : 'Once this is set up, every sign-on asks for a code from your phone.',
    },
    fields: {
      password: field('Password', text(LONGEST_PASSWORD), { hidden: true, skips: false }),
      code: isEnrolled ? CODE : optional(CODE),
    },
    accept: (given) => allowEnrolment(visit.site, actor, given),
  });
  const codes = store && (await setUp(visit, actor.userId, store));
  if (!codes) return 'Nothing was changed';
  await showRecoveryCodes(visit, codes);
  return 'Your second factor is set up';
}
