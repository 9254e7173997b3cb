import type { Role } from '#domain/access/actor';
import type { Context } from '#domain/site/context';
import { type SetUpStep, unsetOf } from '#domain/site/set-up/steps';
import {
  ADMIN_SET_UP,
  adminProgress,
  progressOf,
  SET_UP_PATHS,
  type StepProgress,
} from '#domain/site/set-up/progress';
import {
  type Action,
  bright,
  browseList,
  type Column,
  type HandlerMessage,
  type Screen,
  type Shown,
  tell,
  type Visit,
} from '#forms/kit';
import { headerOf } from '#intake/columns';
import type { Kind } from '#intake/kind';
import { allImports, allKinds } from '#intake/registry';
import { allowedKind } from '#intake/rights';
import { exportTask } from '#tasks/declarations/files';
import { refuse } from '#values/refusal';
import { wrap } from '#values/text';
import { settingValue } from '../admin/setting-value.ts';
import { importScreen } from './import.ts';

const WIDTH = 78;
const NEEDS = { required: 'To do', 'first use': 'To do', optional: 'Optional', 'moving in': 'If moving in' };

const tableKindOf = (step: SetUpStep): Kind | undefined => allKinds.find(({ name }) => name === step.kind);

/** The columns that its file must have, or the settings that are not set. */
function needsOf(context: Context, step: SetUpStep): string {
  const unset = unsetOf(context, step).map(({ name }) => name);
  if (unset.length > 0) return `An admin sets: ${unset.join(', ')}`;
  const columns = Object.entries(tableKindOf(step)?.columns ?? {}).filter(([, { optional }]) => !optional);
  return columns.length > 0 ? `Columns: ${columns.map(([name]) => headerOf(name)).join(', ')}` : '';
}

const abridged = (line: string): string =>
  line.length > WIDTH ? `${wrap(line, WIDTH - ' ...'.length)[0]} ...` : line;

function describe({ step }: StepProgress): string[] {
  const columns = Object.entries(tableKindOf(step)?.columns ?? {}).map(
    ([name, { optional, sample }]) =>
      `${headerOf(name).padEnd(26)} ${optional ? '      ' : 'needed'}  ${sample}`,
  );
  const heading = ['', `${'Column'.padEnd(34)} Sample`];
  return [step.advice, ...(columns.length > 0 ? [...heading, ...columns] : [])];
}

async function makeTemplate(visit: Visit, step: SetUpStep): Promise<string> {
  const { name } = tableKindOf(step) ?? refuse(`There is no template for ${step.title}`);
  const { site, context } = visit;
  // A template has only two lines, so it is made here and not in a child process.
  for (const format of ['xlsx', 'csv'] as const)
    await exportTask.run(
      { site, actor: context.actor },
      { kind: name, format, isTemplate: true, options: {} },
    );
  return `Fetch spool/${name}-template.xlsx or .csv, and type over its row`;
}

async function importFile(visit: Visit, step: SetUpStep): Promise<void> {
  const kind = step.kind ?? refuse(`There is no file for ${step.title}. Press PF6`);
  allowedKind(visit.context.actor, 'import', allImports, kind);
  await visit.open(importScreen(kind));
}

async function openScreen(visit: Visit, step: SetUpStep): Promise<void> {
  const code = step.code ?? refuse(`Only a file loads ${step.title}. Press PF5`);
  if (!step.settings) return visit.open(code);
  const unset = unsetOf(visit.context, step);
  for (const { name } of unset.length > 0 ? unset : step.settings) {
    await visit.open(settingValue, { setting: name });
    if (unsetOf(visit.context, step).some((each) => each.name === name)) return;
  }
}

/** A key acts on the step under the cursor, or else on the next one. */
function onStep(
  label: string,
  act: (visit: Visit, step: SetUpStep) => HandlerMessage,
): Action<readonly StepProgress[], StepProgress, unknown> {
  return {
    label,
    run: (visit, { subject, row }) =>
      act(visit, (row ?? nextOf(subject) ?? refuse('Put the cursor on a step first')).step),
  };
}

const nextOf = (steps: readonly StepProgress[]): StepProgress | undefined =>
  steps.find(({ state }) => state === 'next');

function stateOf({ state, step }: StepProgress): Shown {
  if (state === 'open') return NEEDS[step.need];
  return state === 'next' ? bright('Next') : 'Done';
}

interface SetUpScreen {
  readonly code: string;
  readonly title: string;
  readonly roles: readonly Role[];
  readonly load: (context: Context) => Promise<readonly StepProgress[]>;
  readonly column: Column<StepProgress>;
  readonly hint: string;
  /** Shown when no step is next. */
  readonly atEnd: Pick<SetUpStep, 'title' | 'advice'>;
}

function setUpScreen({ column, hint, atEnd, ...spec }: SetUpScreen): Screen {
  return browseList({
    ...spec,
    help: `The steps of setting up, in order. Done means that the step has some records, not that it has them all.
      The keys act on the step under the cursor, or on the next step when the cursor is on none.

      PF4 puts the file's template in your spool/ folder, as a workbook and as CSV. Fetch one with sftp, scp, your
      emulator's file transfer or the browser. Replace its sample row with yours, and send it to your upload/ folder.
      PF5 then checks and imports it. PF6 opens the screen on which the step is typed in or done instead. ENTER on a
      step explains it, and shows every column of its file.

      If another system has been paying these people, do the steps marked If moving in before anything is paid.`,
    picture: `
{next                                                                         }
{advice                                                                       }
{advice                                                                       }
{needs                                                                        }
...`,
    show(steps, context) {
      const step = nextOf(steps)?.step;
      if (!step) return { next: bright(atEnd.title), advice: atEnd.advice, needs: '' };
      return {
        next: bright(`Next: ${step.title}`),
        advice: step.advice,
        needs: abridged(needsOf(context, step)),
      };
    },
    rows: (steps) => steps,
    columns: [
      ['Step', 30, ({ step }) => step.title],
      ['State', 12, stateOf],
      column,
      ['Screen', 10, ({ step }) => step.code ?? ''],
    ],
    hint,
    select: (visit, row) => tell(visit, row.step.title, describe(row)),
    actions: {
      PF4: onStep('templ', makeTemplate),
      PF5: onStep('load', importFile),
      PF6: onStep('open', openScreen),
    },
  });
}

export default [
  ...SET_UP_PATHS.map((path) =>
    setUpScreen({
      code: path.code,
      title: `Set Up ${path.title}`,
      roles: path.roles,
      load: (context) => progressOf(context, path),
      column: ['File', 22, ({ step }) => step.kind ?? ''],
      hint: 'PF4 makes the template, PF5 imports your file, PF6 opens the screen',
      atEnd: {
        title: 'Set-up is complete',
        advice: 'To load more, put the cursor on a step and press its key.',
      },
    }),
  ),
  setUpScreen({
    code: ADMIN_SET_UP,
    title: 'Set Up Users and Settings',
    roles: ['admin'],
    load: adminProgress,
    column: ['For', 22, ({ path }) => path.title],
    hint: 'PF6 opens the screen of a step, and ENTER on a step explains it',
    atEnd: {
      title: 'No application that has been begun waits for an admin',
      advice:
        'To begin one, put the cursor on its first step and press PF6 to add its users. Their own menus then say what to load.',
    },
  }),
];
