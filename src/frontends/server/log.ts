import { type DestinationStream, type Logger, pino } from 'pino';

/** The server's log. It takes addresses, user ids and causes, and never anything typed on a screen. */
export type Log = Logger;

/** An error's other properties may hold the values that it was working on. */
function describeError(error: unknown): object {
  return error instanceof Error
    ? { type: error.name, message: error.message, stack: error.stack }
    : { message: String(error) };
}

const SSN = /(?<![\d.])\d{3}-?\d{2}-?\d{4}(?!\d)/g;

/** Writes one JSON object a line. Log an error as `err`; whatever in it looks like an SSN is masked. */
export function openLog(destination: DestinationStream): Log {
  const err = (error: unknown): unknown =>
    JSON.parse(JSON.stringify(describeError(error)).replace(SSN, '***-**-****'));
  return pino({ base: null, timestamp: pino.stdTimeFunctions.isoTime, serializers: { err } }, destination);
}
