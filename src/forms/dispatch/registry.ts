import { type Actor, hasRole } from '#domain/access/actor';
import { groupBy } from '#values/groups';
import { refuse } from '#values/refusal';
import type { Directory, Screen } from '../screen.ts';

export const SYSTEMS_MENU = 'MENU';

/**
 * Entries of the systems menu that came after release 1.0. Where another menu has the same code, its own entry wins, as
 * macros expect.
 */
const LATER_CODES = ['IM', 'EX'];

export function parentCode(code: string): string {
  return code.includes('.') ? code.slice(0, code.lastIndexOf('.')) : SYSTEMS_MENU;
}

export function applicationCode(code: string): string {
  return code.split('.')[0] ?? code;
}

/** A screen that has moved, and its copy at the released code, where PF2, PF12 and the menu work as macros expect. */
export function alsoAt(releasedAt: string, screen: Screen): Screen[] {
  return [
    { ...screen, releasedAt },
    { ...screen, code: releasedAt },
  ];
}

/** Every screen by its code. Menus, direct commands and the list of screens all come from here. */
export class Registry {
  readonly screens: readonly Screen[];
  readonly #byCode: ReadonlyMap<string, Screen>;
  readonly #entries: ReadonlyMap<string, Screen[]>;
  readonly #directories = new Map<string, Directory>();

  constructor(screens: readonly Screen[]) {
    this.screens = screens.toSorted((first, second) => (first.code < second.code ? -1 : 1));
    this.#byCode = new Map(screens.map((screen) => [screen.code, screen]));
    const listed = this.screens.filter(({ code }) => code !== SYSTEMS_MENU);
    this.#entries = groupBy(listed, ({ code }) => parentCode(code));
  }

  get(code: string): Screen {
    const screen = this.#byCode.get(code);
    if (!screen) throw new Error(`No screen has the code ${code}`);
    return screen;
  }

  /** A menu is open to whoever may open one of its entries. */
  allows(actor: Actor, screen: Screen): boolean {
    if (!screen.menu) return screen.roles.length === 0 || hasRole(actor, screen.roles);
    return (
      screen.code === SYSTEMS_MENU || this.#under(screen.code).some((entry) => this.allows(actor, entry))
    );
  }

  requireAllowed(actor: Actor, screen: Screen): Screen {
    if (this.allows(actor, screen)) return screen;
    const roles = screen.roles.length > 0 ? `: it needs ${screen.roles.join(' or ')}` : '';
    return refuse(`You are not authorized for ${screen.code}${roles}`);
  }

  applicationName(code: string): string {
    return this.#byCode.get(applicationCode(code))?.menu?.application ?? 'G R E E N B A R';
  }

  /** The menus from the top down to `code`, and `code` itself. */
  pathTo(code: string): Screen[] {
    return code === SYSTEMS_MENU ? [this.get(code)] : [...this.pathTo(parentCode(code)), this.get(code)];
  }

  /** The screens as `actor` sees them from the screen `from`: one object for all who have the same roles. */
  directory(actor: Actor, from: string): Directory {
    const key = `${from} ${actor.system} ${actor.roles.join()}`;
    const directory = this.#directories.get(key) ?? this.#newDirectory(actor, from);
    this.#directories.set(key, directory);
    return directory;
  }

  #newDirectory(actor: Actor, from: string): Directory {
    const allowed = (screen: Screen): boolean => this.allows(actor, screen);
    return {
      noticeSources: this.#under(SYSTEMS_MENU).flatMap(({ menu }) => menu?.notices ?? []),
      under: (code) => this.#under(code).filter(allowed),
      resolve: (command) => {
        const screen = this.#named(command, from);
        return screen && this.requireAllowed(actor, screen);
      },
      allowed: (code) => {
        const screen = this.#byCode.get(code);
        return screen && allowed(screen) ? screen : undefined;
      },
      titled: (words) => {
        const wanted = words.toUpperCase().split(/\s+/);
        const matches = (text: string): boolean => wanted.every((word) => text.toUpperCase().includes(word));
        const screens = this.screens.filter((screen) => allowed(screen) && !screen.releasedAt);
        const byTitle = screens.filter(({ title, heading = '' }) => matches(`${title} ${heading}`));
        return byTitle.length > 0 ? byTitle : screens.filter(({ help }) => matches(help));
      },
    };
  }

  #under(code: string): Screen[] {
    return this.#entries.get(code) ?? [];
  }

  /** A whole code first, then one from this application's main menu on, from this menu on, or in another application. */
  #named(command: string, from: string): Screen | undefined {
    const code = command.toUpperCase().split(/[ .]+/).join('.');
    const applications = this.#under(SYSTEMS_MENU);
    const aliased = applications.find(({ menu }) => menu?.aliases?.includes(applicationCode(code)));
    const isTakenHere = LATER_CODES.includes(code) && this.#byCode.has(`${from}.${code}`);
    const candidates = [
      ...(isTakenHere ? [`${from}.${code}`] : []),
      aliased ? aliased.code + code.slice(applicationCode(code).length) : code,
      `${applicationCode(from)}.${code}`,
      `${from}.${code}`,
      ...applications
        .map((each) => `${each.code}.${code}`)
        .filter((each) => !this.#byCode.get(each)?.releasedAt),
    ];
    const named = candidates
      .map((candidate) => this.#byCode.get(candidate))
      .find((screen) => screen !== undefined);
    // A screen's own code comes before a menu's alias: RE on the roster menu is AO.TA.RE.
    return (
      named ??
      this.#under(from).find(({ menu }) =>
        menu?.aliases?.some((alias) => candidates.includes(`${from}.${alias}`)),
      )
    );
  }
}

const SHORTEST_HELP = 40;

/** Everything wrong with the declared screens, each as `CODE: fault`. */
export function registryProblems({ screens }: Registry): string[] {
  const problemsOf = (screen: Screen): string[] => [
    ...screen.problems(),
    ...(screen.help.trim().length < SHORTEST_HELP ? ['it lacks help'] : []),
    ...(screens.find(({ code }) => code === screen.code) === screen ? [] : ['its code is used twice']),
    ...(screens.some(({ code, menu }) => menu && code === parentCode(screen.code))
      ? []
      : ['no menu leads to it']),
  ];
  return screens.flatMap((screen) => problemsOf(screen).map((problem) => `${screen.code}: ${problem}`));
}
