import type { Term } from '#values/term';
import { requireQual, requireRole } from '../../access/actor.ts';
import type { Context } from '../../site/context.ts';
import { requireAccessibleTerm } from '../records/calendar.ts';
import { requireKnownQual } from '../records/quals.ts';
import type { Qual } from '../records/types.ts';
import { VIEWERS } from '../roles.ts';

export interface QualTerm {
  readonly qual: string;
  readonly term: Term;
}

/** A department's lists are for those who work in it. */
export async function openQual(context: Context, { qual, term }: QualTerm): Promise<Qual> {
  requireRole(context.actor, VIEWERS);
  const known = await requireKnownQual(context, qual);
  requireQual(context.actor, qual);
  await requireAccessibleTerm(context, term);
  return known;
}
