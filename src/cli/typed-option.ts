import { InvalidArgumentError } from 'commander';
import { messageOf } from '#values/refusal';
import type { ValueType } from '#values/value-type';

/** An option parser that reads a value as the screens do. A bad one is wrong usage. */
export function typed<T>(type: ValueType<T>): (text: string) => T {
  return (text) => {
    try {
      return type.parse(text.trim());
    } catch (error) {
      throw new InvalidArgumentError(`${messageOf(error)}.`);
    }
  };
}
