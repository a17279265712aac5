import { UserError } from '../../base/index.ts';
import { aboutOf, CORES } from '../../board/index.ts';
import { nearest } from '../../output-path/index.ts';
import type { Context } from '../command.ts';
import { DEMOS } from '../resources.ts';
import { disassembleFile } from './debug.ts';
import { runLesson } from './run.ts';
import { convertSongFile } from './song.ts';

function list({ flags, terminal }: Context): void {
  const lessons = CORES.map(({ id, title }) => ({ id, title, about: aboutOf(DEMOS, id) ?? '' }));
  if (flags.json) terminal.json(lessons);
  else terminal.print(lessons.map(({ id, title }) => `${id.padEnd(5)} ${title}`).join('\n'));
}

const ACTIONS = new Map<string, (context: Context) => void | Promise<void>>([
  ['list', list],
  ['run', runLesson],
  ['disassemble', disassembleFile],
  ['ym', convertSongFile],
]);

export async function runBoard(context: Context): Promise<number> {
  const [name = '', ...words] = context.words;
  const action = ACTIONS.get(name);
  if (!action) {
    const known = [...ACTIONS.keys()];
    throw new UserError(
      name
        ? `Unknown command "board ${name}". Did you mean "board ${nearest(name, known)}"?`
        : `Say what the board is to do: ${known.join(', ')}. See cartwright board --help.`,
    );
  }
  await action({ ...context, words });
  return 0;
}
