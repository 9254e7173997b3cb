// A small file can unpack to a large one, so the thread that serves terminals reads none, whatever its size.
let servesTerminals = false;

export function reserveForTerminals(): void {
  servesTerminals = true;
}

/** Every function that reads a user's file calls this first. */
export function requireOwnProcess(): void {
  if (servesTerminals)
    throw new Error("A user's file is read by a task, not by the process that serves terminals");
}
