import { test } from 'vitest';
import { headerOf } from '#intake/columns';
import { allExports, allKinds } from '#intake/registry';
import { code, listed, matchesPage, table } from './page.ts';

const FORMS = { number: 'number', day: 'date', flag: 'Y or N' };

function section(kind) {
  const imports = allKinds.includes(kind);
  const rows = Object.entries(kind.columns).map(([name, column]) => [
    code(headerOf(name)),
    ...(imports
      ? [
          [kind.key.includes(name) && 'key', column.optional ? 'optional' : 'required']
            .filter(Boolean)
            .join(', '),
        ]
      : []),
    FORMS[column.form] ?? column.form,
    column.sample && code(column.sample),
    [
      column.about,
      column.secret && 'Never exported',
      imports && column.aliases && `Also headed ${column.aliases.join(', ')}`,
    ]
      .filter(Boolean)
      .join('. '),
  ]);
  const facts = [
    `${kind.about}.`,
    !imports && 'Export only.',
    kind.after?.length && `Load it after ${listed(kind.after)}.`,
    kind.options?.length && `The export takes ${listed(kind.options.map((option) => `--${option}`))}.`,
  ];
  const header = ['Column', ...(imports ? ['Need'] : []), 'Form', 'Example', 'Notes'];
  return [`## ${kind.name}`, facts.filter(Boolean).join(' '), table([header, ...rows])].join('\n\n');
}

test.each([...new Set(allExports.map((kind) => kind.application))])(
  'the manual lists the columns of %s as they are declared',
  async (application) => {
    await matchesPage(`files-${application}`, [
      `# Files: ${application}`,
      '[Importing and exporting](../files.md) says how each form of column is read.',
      ...allExports.filter((kind) => kind.application === application).map(section),
    ]);
  },
);
