import { type Comment, commentType, type InstructorComments } from '#domain/astra/assignments/comments';
import { employeeName } from '#domain/astra/records/employees';
import { asCount, type Column, field } from '#forms/kit';

export const COMMENTS_PICTURE = `
Employee:    {name                              } {id     }    Term: {shown}
Home Qual-1: {home}  {homeName                                }

...
Employee: {employeeId}     Year/Term: {term}`;

export function showOwner(view: InstructorComments): Record<'name' | 'id' | 'shown' | 'home' | 'homeName', string> {
  const { employee, term, homeQualName } = view;
  return {
    name: employeeName(employee),
    id: employee.employeeId,
    shown: term,
    home: employee.homeQual,
    homeName: homeQualName,
  };
}

export const COMMENT_INPUTS = { text: field('Comment', commentType) };

export const COMMENT_COLUMNS: readonly Column<Comment, typeof COMMENT_INPUTS>[] = [
  ['Nbr', 3, (comment) => asCount(comment.number)],
  ['C O M M E N T S', 'text'],
];
