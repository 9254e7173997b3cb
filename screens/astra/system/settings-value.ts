import type { Setting } from '#domain/site/setting';
import { changeSetting, settingNamed, settingText } from '#domain/site/setting-list';
import { field, form, tabAfter } from '#forms/kit';
import { wrap } from '#values/text';
import { text } from '#values/value-type';
import { textLines } from './text-lines.ts';

const WIDTH = 78;
const lines = textLines('Value', WIDTH, [
  'value',
  'v2',
  'v3',
  'v4',
  'v5',
  'v6',
  'v7',
  'v8',
  'v9',
  'v10',
  'v11',
  'v12',
]);

export function explainSetting({ name, about, type, fallback }: Setting<unknown>): string[] {
  const standard = fallback === null || fallback === undefined ? 'none' : type.format(fallback);
  return [`${name}: ${about}`, `Default: ${standard}`];
}

/** Opened from the list of settings, whose title and help it goes by. */
export const settingValue = form({
  code: 'AO.SY.ST',
  title: 'Settings',
  roles: ['admin'],
  help: '',
  picture: `
...
{value                                                                       }
{v2                                                                          }
{v3                                                                          }
{v4                                                                          }
{v5                                                                          }
{v6                                                                          }
{v7                                                                          }
{v8                                                                          }
{v9                                                                          }
{v10                                                                         }
{v11                                                                         }
{v12                                                                         }

Setting: {name                                          }`,
  keys: { name: tabAfter(field('Setting', text(48), { carry: 'setting' })) },
  fields: lines.fields,
  load: (context, { name }) => ({ name, stored: settingText(context, settingNamed(name)) }),
  lines: ({ name }) => explainSetting(settingNamed(name)).flatMap((line) => wrap(line, WIDTH)),
  values: ({ stored }) => lines.split(stored),
  hint: 'Change the value and press ENTER. Blank puts the default back',
  afterSave: 'inputs',
  async save(visit, typed, { name, stored }) {
    const value = lines.join(typed, stored);
    if (value === stored) return 'Nothing was changed';
    await visit.change((change) => changeSetting(change, name, value));
    return `Changed ${name}`;
  },
});
