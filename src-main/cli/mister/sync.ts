import path from 'node:path';

import { countOf, formatBytes, UserError } from '../../base/index.ts';
import { statOf } from '../../files/index.ts';
import type { GameRef } from '../../library/index.ts';
import { syncableSystems, type SyncPreview } from '../../mister/index.ts';
import { Finder } from '../../zapscript/index.ts';
import type { Command, Context } from '../command.ts';
import { reportRun } from '../history.ts';
import { openDevice } from '../device.ts';

/** Finds the game that an argument names: a file, or a game as a token would name it. */
async function gameNamed({ services }: Context, given: string): Promise<GameRef> {
  const target = await new Finder(services.library).find({
    command: 'launch',
    path: statOf(given) ? path.resolve(given) : given,
  });
  if (target.kind !== 'game') throw new UserError(`${given} is not a game of the library.`);
  return target.game;
}

function summaryOf({ games, files, writes, bytes, freeBytes, leftOut }: SyncPreview): string {
  const parts = [
    `${countOf(writes, 'file')} to send (${formatBytes(bytes)}${freeBytes === undefined ? '' : ` of ${formatBytes(freeBytes)} free`})`,
    files.length > writes && `${files.length - writes} there already`,
    leftOut.length > 0 && `${countOf(leftOut.length, 'game')} left out`,
  ];
  return `${countOf(games, 'game')}: ${parts.filter(Boolean).join(', ')}.`;
}

export const sync: Command = {
  usage: { 'mister sync [GAME…]': 'Send games, systems or favourites; only what differs travels' },
  flags: {
    system: { type: 'list', initial: [], about: 'Send the games of these systems, such as SNES,PSX' },
    favourites: { type: 'switch', initial: false, about: 'Send your favourites' },
    all: { type: 'switch', initial: false, about: 'Send every system that a MiSTer has a folder for' },
    allVersions: { type: 'switch', initial: false, about: 'Send every version of a title, not only the preferred one' },
    quick: { type: 'switch', initial: false, about: 'Take files of one name and size to be the same' },
    replaceDisks: { type: 'switch', initial: false, about: 'Replace disks that differ, though they may hold saves' },
    dryRun: { type: 'switch', initial: false, about: 'Show what would be done, and change nothing' },
  },
  async run(context) {
    const { services, flags, terminal, words } = context;
    const named = [flags.system ?? []]
      .flat()
      .flatMap((list) => String(list).split(','))
      .filter(Boolean);
    if (words.length === 0 && named.length === 0 && !flags.favourites && !flags.all)
      throw new UserError('Say what to send: games, --system SNES, --favourites or --all.');
    await services.library.scan({ signal: terminal.job.signal });
    const games: GameRef[] = [];
    for (const word of words) games.push(await gameNamed(context, word));
    const sync = services.syncWith(await openDevice(context));
    const systems = flags.all ? syncableSystems(services.library).map(({ system }) => system) : named;
    const { favourites, allVersions, quick, replaceDisks } = flags as Record<string, boolean>;
    const planned = await sync.plan({ games, systems, favourites, allVersions, quick, replaceDisks }, terminal.job);
    const { preview } = planned;
    for (const notice of preview.notices) terminal.warn(`note: ${notice}`);
    for (const { game, path: file, reason } of preview.leftOut) terminal.warn(`left out: ${game}: ${file}: ${reason}`);
    if (flags.dryRun) {
      for (const { path: file, reason } of preview.obstacles) terminal.warn(`error: ${file}: ${reason}`);
      const lines = preview.files
        .filter(({ action }) => action !== 'present')
        .map((one) => `${one.action.padEnd(8)} ${one.path}  <- ${one.from}`);
      if (flags.json) terminal.json(preview);
      else terminal.print([...lines, summaryOf(preview)].join('\n'));
      return preview.obstacles.length > 0 ? 1 : 0;
    }
    if (!flags.json) terminal.print(summaryOf(preview));
    const outcome = await sync.apply(planned, services.fileWork(terminal.job));
    if (flags.json) terminal.json({ ...preview, ...outcome });
    const isNamedLeftOut = words.length > 0 && preview.leftOut.length > 0;
    return reportRun(outcome, terminal, !!flags.json) || Number(isNamedLeftOut);
  },
};
