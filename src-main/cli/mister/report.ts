import type { Context } from '../command.ts';

/** Prints a command's result: as JSON with `--json`, and otherwise as text. Returns the exit code for success. */
export function report({ flags, terminal }: Context, result: unknown, text: string): number {
  if (flags.json) terminal.json(result);
  else terminal.print(text);
  return 0;
}
