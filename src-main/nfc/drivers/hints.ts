/** Gives the first line of an error's message, since a failure to load native code goes on for many. */
export function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split('\n', 1)[0]!;
}
