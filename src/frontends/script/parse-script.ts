import { Refusal, refuse } from '#values/refusal';
import { displayable } from '#values/text';
import { type Action, actionOf, isWord } from './actions.ts';

export type Step = Action & { readonly line: number };

const MAX_LINE_LENGTH = 65_536;
const TOKEN = /"(?:[^"\\]|\\.)*"|#.*|[()"]|[^\s,()"]+/gs;

const unquoted = (token: string): string => (token.startsWith('"') ? token.slice(1, -1) : token);

/** Takes a word's values off the front of `tokens`: those in parentheses, or else all up to the next word. */
function takeValues(tokens: string[]): string[] {
  if (tokens[0] !== '(') {
    const next = tokens.findIndex((token) => isWord(token));
    const values = tokens.splice(0, next < 0 ? tokens.length : next);
    if (values.includes('(') || values.includes(')')) refuse('What follows it is no word that scripts use');
    return values;
  }
  const end = tokens.indexOf(')');
  if (end < 0) refuse('A closing parenthesis is missing');
  return tokens.splice(0, end + 1).slice(1, -1);
}

// Messages name the word and never quote the line, which may hold a password.
function parseLine(text: string, line: number): Step[] {
  if (text.length > MAX_LINE_LENGTH) refuse(`Line ${line} is longer than ${MAX_LINE_LENGTH} characters`);
  if (/^\s*[#!]/.test(text)) return [];
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !token.startsWith('#'));
  if (tokens.includes('"')) refuse(`Line ${line}: A closing quote is missing`);
  const steps: Step[] = [];
  for (let word = tokens.shift(); word !== undefined; word = tokens.shift()) {
    try {
      steps.push({ ...actionOf(word, takeValues(tokens).map(unquoted)), line });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refuse(`Line ${line}, ${displayable(word.slice(0, 20))}: ${error.message}`);
    }
  }
  return steps;
}

/** Reads a macro in s3270's words, refusing the whole of it for one bad line. */
export function parseScript(script: string): Step[] {
  return script.split(/\r\n?|\n/).flatMap((text, index) => parseLine(text, index + 1));
}
