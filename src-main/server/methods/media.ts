import * as v from 'valibot';

import type { Runtime } from '../../runtime/index.ts';
import { writeCommand } from '../../zapscript/index.ts';
import { method, type Methods } from '../rpc.ts';
import { gameShape, type Notify, SystemsSchema, timeOf } from './common.ts';
import type { Ask } from './queries.ts';

/** The methods and notifications about the game being played, and the state of the index. */
export function mediaMethods(runtime: Runtime, ask: Ask, notify: Notify): Methods {
  const { launches, indexer } = runtime;
  let started = Date.now();

  const database = async (indexing: boolean): Promise<object> => {
    // Asked even when it is left out, which keeps the notifications in their order.
    const total = await ask('mediaTotal', undefined);
    return { exists: true, indexing, optimizing: false, totalMedia: indexing ? undefined : total };
  };

  function controls(): readonly string[] | undefined {
    try {
      return launches.controls().actions;
    } catch {
      return undefined;
    }
  }

  async function active(): Promise<object | undefined> {
    const { session } = launches;
    if (!session) return undefined;
    const shape = {
      ...gameShape(session),
      launcherId: session.launcherId,
      started: timeOf(started),
      launcherControls: controls(),
    };
    const game = await ask('mediaAt', session.path);
    const zapScript = game?.script ?? writeCommand({ name: 'launch', args: [session.path] });
    return { ...shape, mediaId: game?.id, relativePath: game?.relativePath, zapScript };
  }

  function playlists(): object[] | undefined {
    if (!runtime.tokens.playlist) return undefined;
    const { id, name, items, position } = runtime.tokens.playlist;
    const entries = items.map(({ name, script }) => ({ name, zapScript: script }));
    const place = { index: position, total: items.length, playing: !!launches.session };
    return [{ id, name, slot: 'primary', repeat: 'none', ...place, items: entries }];
  }

  runtime.on('session', (now, before) => {
    const elapsed = Math.round((Date.now() - started) / 1000);
    if (before) notify('media.stopped', { ...gameShape(before), launcherId: before.launcherId, elapsed });
    started = Date.now();
    if (now) notify('media.started', gameShape(now));
  });
  runtime.on('indexing', (indexing) =>
    database(indexing).then(
      (status) => notify('media.indexing', status),
      () => notify('media.indexing', { exists: false, indexing, optimizing: false }),
    ),
  );

  return {
    async media() {
      const [status, game] = await Promise.all([database(indexer.isBusy), active()]);
      return { database: status, active: game ? [game] : [], playlists: playlists() };
    },
    'media.active': method(v.object({ slot: v.optional(v.picklist(['', 'primary', 'background'])) }), ({ slot }) =>
      slot === 'background' ? null : active(),
    ),
    // A scan passes over unchanged folders at little cost, so it always takes in every system.
    'media.generate': method(v.object({ systems: SystemsSchema }), () => void indexer.rescan()),
    'media.generate.cancel': async () => ({
      message: (await indexer.cancel())
        ? 'Media indexing cancelled successfully'
        : 'No media indexing operation is currently running',
    }),
    // Nothing pauses a scan here, not even a game.
    'media.generate.resume': () => ({ message: 'Media indexing is not paused' }),
  };
}
