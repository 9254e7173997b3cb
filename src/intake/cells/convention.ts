import { refuse } from '#values/refusal';
import type { Cell } from '../table/table.ts';

/** One of two ways to write a value, which a single cell may leave open: `01/02/2006`, `1,234`. */
export interface Convention<Way extends string> {
  readonly option: string;
  /** Each way as it completes "the column has ...". */
  readonly ways: Readonly<Record<Way, string>>;
  readonly usWay: Way;
  /** The way that this cell must have been written, if only one can be. */
  shownBy(cell: Cell): Way | undefined;
}

/** How many cells of a column showed each way. */
export type Evidence<Way extends string> = Map<Way, number>;

export interface Verdict<Way extends string> {
  /** Settled by an option or by the file's cells. */
  readonly way: Way | undefined;
  /** Whether an open cell may be read the US way. */
  readonly usByDefault: boolean;
}

/** A column goes by most of its own cells; with none to tell, by the file's other columns if they all agree. */
export function settle<Way extends string>(
  own: Evidence<Way>,
  all: readonly Evidence<Way>[],
): Way | undefined {
  const [commonest] = [...own].sort((a, b) => b[1] - a[1]);
  const elsewhere = new Set(all.flatMap((evidence) => [...evidence.keys()]));
  return commonest?.[0] ?? (elsewhere.size === 1 ? [...elsewhere][0] : undefined);
}

/** The way to read `cell`, which is refused if it goes against its column. Undefined leaves it open. */
export function wayOf<Way extends string>(
  convention: Convention<Way>,
  { way }: Verdict<Way>,
  cell: Cell,
): Way | undefined {
  const shown = convention.shownBy(cell);
  if (shown && way && shown !== way) {
    refuse(`This has ${convention.ways[shown]}, but its column has ${convention.ways[way]}`);
  }
  return shown ?? way;
}

export function defaultWay<Way extends string>(convention: Convention<Way>, verdict: Verdict<Way>): Way {
  if (verdict.usByDefault) return convention.usWay;
  const options = Object.keys(convention.ways).map((way) => `${convention.option} ${way}`);
  return refuse(
    `This could have ${Object.values(convention.ways).join(' or ')}. Give ${options.join(' or ')}`,
  );
}
