import { changeComment, instructorComments, isTyped } from '#domain/astra/assignments/comments';
import { CLERKS } from '#domain/astra/roles';
import { asCount, changeEach, editList } from '#forms/kit';
import { INSTRUCTOR_KEYS } from '../../fields.ts';
import { commentField, COMMENTS_PICTURE, showOwner } from './comment-parts.ts';

export default editList({
  code: 'AO.AS.CC',
  title: 'Change Comment Records',
  roles: CLERKS,
  help: `Type over a comment and press ENTER before going on to another employee or term. The cursor passes over
    the comments that the system wrote about team teaching and changes of points: those cannot be changed.`,
  picture: COMMENTS_PICTURE,
  keys: INSTRUCTOR_KEYS,
  load: (context, { employeeId, term }) => instructorComments(context, employeeId, term),
  show: (view) => showOwner(view),
  rows: (view) => view.comments,
  identify: (comment) => comment.number,
  inputs: { text: commentField },
  rowValues: (comment) => comment,
  editable: (comment) => isTyped(comment),
  columns: [
    ['Nbr', 3, (comment) => asCount(comment.number)],
    ['C O M M E N T S', 'text'],
  ],
  empty: 'No Comments Found',
  hint: 'Type over each comment to change',
  async save(visit, edits) {
    await changeEach(visit, edits, (change, { row, text }) => changeComment(change, row, text));
    return 'Comment(s) has been successfully changed';
  },
});
