import { refuse } from '#values/refusal';
import { suggestion } from '#values/suggestion';
import { requireRole } from '../access/actor.ts';
import type { Change, Context } from './context.ts';
import type { Setting } from './setting.ts';

const modules = import.meta.glob<Record<string, Setting<unknown>>>('../**/settings.ts', { eager: true });

interface SettingCheck {
  /** Readies stored records for a new value, or refuses it. The two contexts differ in that one setting. */
  checkSetting(before: Change, after: Context, name: string): Promise<void>;
}

const checks = import.meta.glob<SettingCheck>('../**/setting-check.ts');

export const SETTINGS: readonly Setting<unknown>[] = Object.values(modules)
  .flatMap((module) => Object.values(module))
  .sort((first, second) => first.name.localeCompare(second.name));

export function settingNamed(name: string): Setting<unknown> {
  const found = SETTINGS.find((setting) => setting.name === name);
  if (found) return found;
  const names = SETTINGS.map((setting) => setting.name);
  return refuse(`There is no setting ${name}. ${suggestion(name, names)}See "greenbar setting list"`, 'name');
}

/** The setting as it would be typed; empty when it is unset. */
export function settingText(context: Context, setting: Setting<unknown>): string {
  const value = context.setting(setting);
  return value === null || value === undefined ? '' : setting.type.format(value);
}

/** Empty text puts the default back. */
export async function changeSetting(change: Change, name: string, typed: string): Promise<void> {
  requireRole(change.actor, ['admin']);
  const setting = settingNamed(name);
  const value = typed.trim() === '' ? '' : setting.type.format(setting.type.parse(typed.trim()) ?? '');
  const after: Context = {
    ...change,
    setting: (asked) => {
      if (asked.name !== name) return change.setting(asked);
      return value === '' ? asked.fallback : asked.type.parse(value);
    },
  };
  for (const load of Object.values(checks)) await (await load()).checkSetting(change, after, name);
  await change.db.deleteFrom('settings').where('name', '=', name).execute();
  if (value !== '') await change.db.insertInto('settings').values({ name, value }).execute();
  change.audit('change', `setting ${name}`, `${settingText(change, setting)} -> ${value || '(default)'}`);
}
