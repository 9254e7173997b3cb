import { addComment, instructorComments } from '#domain/astra/assignments/comments';
import { CLERKS } from '#domain/astra/roles';
import { asCount, changeEach, entryList } from '#forms/kit';
import { INSTRUCTOR_KEYS } from '../../fields.ts';
import { commentField, COMMENTS_PICTURE, showOwner } from './comment-parts.ts';

export default entryList({
  code: 'AO.AS.CO',
  title: 'Add Comment Records',
  roles: CLERKS,
  help: `Type each comment on a blank line, up to 66 characters, and press ENTER before going on to another
    employee or term. A term holds 99 comments for each instructor, and every qual sees them all.`,
  picture: COMMENTS_PICTURE,
  keys: INSTRUCTOR_KEYS,
  load: (context, { employeeId, term }) => instructorComments(context, employeeId, term),
  show: (view) => showOwner(view),
  rows: (view) => view.comments,
  identify: (comment) => comment.number,
  inputs: { text: commentField },
  rowValues: (comment) => comment,
  columns: [
    ['Nbr', 3, (comment) => asCount(comment.number)],
    ['C O M M E N T S', 'text'],
  ],
  hint: 'Enter each comment on a blank line',
  async save(visit, entries, { employee: { employeeId }, term }) {
    await changeEach(visit, entries, (change, { text }) => addComment(change, { employeeId, term }, text));
    return 'Comment(s) has been successfully added';
  },
});
