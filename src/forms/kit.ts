// Everything that a screen file needs from the form kit.
export {
  choices,
  type Field,
  field,
  letter,
  optional,
  type Search,
  tabAfter,
  tick,
  type Values,
} from './field.ts';
export type { Filling } from './drawing/picture.ts';
export { inputId } from './panel/list-area.ts';
export type { Action, Column, HandlerMessage } from './panel/spec.ts';
export type { Identity, Screen, Visit } from './screen.ts';
export { chooseFromList } from './prompted/records.ts';
export { type Found, prompter } from './prompted/spec.ts';
export {
  browseList,
  changeEach,
  editList,
  entryList,
  flipTo,
  forEachEdit,
  form,
} from './shapes/form-and-lists.ts';
export { menu } from './shapes/menu.ts';
export { promptedForm } from './shapes/prompted-form.ts';
export { ask, askYesNo, confirm, tell } from './shapes/window.ts';
export { alsoAt } from './dispatch/registry.ts';
export {
  asCount,
  asDay,
  asHours,
  asMoney,
  asPoints,
  bright,
  explanationLines,
  type Shown,
  type Why,
} from './shown.ts';
export type { TaskStarter } from './task-starter.ts';
