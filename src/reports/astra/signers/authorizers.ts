import { COORDINATORS } from '#domain/astra/roles';
import { type Authorizer, type QualSigners, signersByQual } from '#domain/astra/signers/listings';
import { counted } from '#values/text';
import { column, defineReport } from '../../report.ts';
import { qualScope } from '../rosters/parameters.ts';

interface Row extends Partial<Omit<Authorizer, 'preparer'>> {
  readonly qual: string;
  readonly department: QualSigners;
  readonly preparer?: string;
  readonly status?: string;
}

function rowsOf(department: QualSigners): Row[] {
  const { qual, authorizers } = department;
  if (authorizers.length === 0) return [{ qual, department, name: '(nobody)' }];
  return authorizers.map((each) => ({
    ...each,
    qual,
    department,
    preparer: each.preparer ? 'Y' : '',
    status: each.active ? 'active' : 'disabled',
  }));
}

export default defineReport({
  code: 'AO.DA.PA',
  title: 'Authorizers by Qual',
  roles: COORDINATORS,
  parameters: { scope: qualScope },
  query: async (context, { scope }) => (await signersByQual(context, scope)).flatMap(rowsOf),
  qualOf: (row) => row.qual,
  columns: {
    employeeId: column.text('Employee', 9),
    name: column.text('Name', 40),
    qualRange: column.text('Qual-1\nRange', 6),
    authority: column.text('Primary/\nAlternate', 9),
    preparer: column.text('Prep\nBy', 4),
    p1Level: column.text('P1\nLevel', 5),
    l1Level: column.text('L1\nLevel', 5),
    status: column.text('Status', 8),
  },
  breaks: [
    {
      by: 'qual',
      heading: ({ department: { qual, name, signatures, vacancies } }) => [
        `${qual} - ${name}   Needs ${counted(signatures, 'level')} of authorization`,
        ...(vacancies.length > 0 ? [`*** Nobody can sign as ${vacancies.join(', ')}`] : []),
      ],
    },
  ],
});
