import fs from 'node:fs';
import path from 'node:path';

import { folderAsCard, parseCardScript, runCardScript } from '../../src-main/scripting/index.ts';
import { sandbox } from '../support/sandbox.ts';

/** A sandbox whose folder `sd` is a card. `links` are by name, and `mmc` names folders as `{emummc: {user: 'emu'}}`. */
export function cardRig(files = {}, { links = {}, mmc = {}, home } = {}) {
  const box = sandbox(files, { home });
  fs.mkdirSync(box.at('sd'), { recursive: true });
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target.replace('@', box.top), box.at(name));
  const folders = ({ system, user } = {}) => ({ system: system ? box.at(system) : '', user: user ? box.at(user) : '' });
  const card = folderAsCard(box.at('sd'), { sysmmc: folders(mmc.sysmmc), emummc: folders(mmc.emummc) });

  async function run(text, { press = [], signal, onPause, on = card } = {}) {
    const printed = [];
    const scriptConsole = { print: (line) => printed.push(line), pause: async () => (onPause?.(), press.shift()) };
    const request = { script: parseCardScript(text, 'test'), file: 'test', card: on, scriptConsole };
    const outcome = await runCardScript(request, box.services, box.services.fileWork({ signal }));
    const codes = outcome.failures.map(({ code }) => code);
    return { ...outcome, printed, codes, lines: printed.map(({ text }) => text) };
  }

  /** The files of a folder as text, without what undo keeps. */
  const texts = (name = 'sd') =>
    Object.fromEntries(
      Object.entries(box.files(name)).flatMap(([file, bytes]) =>
        file.includes('.cartwright-') ? [] : [[file, `${bytes}`]],
      ),
    );
  return { ...box, run, texts };
}

/** As `snapshot`, but it walks into no link. */
export const treeOf = (folder) =>
  fs.readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isSymbolicLink()) return [entry.name, '->', fs.readlinkSync(file)];
    return [entry.name, entry.isDirectory() ? treeOf(file) : fs.readFileSync(file, 'utf8')];
  });
