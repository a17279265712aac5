import path from 'node:path';

import { onTestFinished } from 'vitest';

import { Runtime } from '../../src-main/runtime/index.ts';
import { indexed } from '../library/games.ts';

/**
 * A real runtime over an indexed `roms/`, with a launcher and a front that write what they are asked to do in `log`.
 * `answers` are given to its prompts in turn, and after that a refusal.
 */
export async function runtime(files = {}, { hasWindow = true } = {}) {
  const box = await indexed(files);
  const log = [];
  const notices = [];
  const prompts = [];
  const answers = [];
  const games = [];
  const press = (name, isDown) => void (isDown && log.push(`press ${name}`));
  const launcher = (id) => ({
    id,
    name: id,
    kind: 'builtin',
    canPlay: ({ path }) => !path.startsWith('steam:'),
    async start(game) {
      const where = path.relative(game.path.startsWith(box.top) ? box.at('roms') : box.home, game.path);
      log.push(`${id} ${path.join(where, game.entry)}`);
      games.push(game);
      let stop;
      const ended = new Promise((resolve) => (stop = resolve));
      const controls = {
        ready: async () => void log.push('ready'),
        key: async (code, isDown) => press(code, isDown),
        button: async (button, isDown, player) => press(`${button}${player + 1}`, isDown),
        actions: ['reset'],
        act: async (action) => void log.push(action),
        screenshot: async () => (log.push('screenshot'), 'shot.png'),
      };
      return { ended, stop, controls };
    },
  });
  const made = new Runtime(box.home, {
    hasWindow,
    launchers: [launcher('play'), launcher('other')],
    notice: (text) => notices.push(text),
    show: (showing) => log.push(`show ${showing.system ?? box.library.browsing.details(showing.game).title}`),
    openUrl: async (url) => void log.push(`open ${url}`),
  });
  made.on('prompt', (prompt) => {
    if (!prompt) return;
    prompts.push(prompt);
    setImmediate(() => made.prompts.answer(prompt.id, answers.shift()));
  });
  onTestFinished(() => made.close());

  return {
    box,
    runtime: made,
    log,
    notices,
    prompts,
    answers,
    games,
    allow: (kind, name) => made.call('allow', { kind, name }),
    /** Gives what it did, and throws if it failed. */
    async run(token) {
      log.length = 0;
      const { problem } = await made.tokens.run(typeof token === 'string' ? { text: token } : token);
      if (problem) throw new Error(problem);
      return [...log];
    },
  };
}
