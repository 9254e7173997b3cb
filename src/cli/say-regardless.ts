/** Prints a job's log. Most commands end when their reader does, as with `head`; a job goes on to its end. */
export function sayRegardless(): (line: string) => void {
  process.stdout.removeAllListeners('error').on('error', () => undefined);
  return (line) => console.log(line);
}
