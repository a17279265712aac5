import * as v from 'valibot';

import { chooseLauncher } from '../../launch/index.ts';
import type { Play } from '../../library/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { method, type Methods } from '../rpc.ts';
import { gameShape, pageSize, SystemsSchema, text, timeOf } from './common.ts';
import { CursorSchema, pagination, placeOf } from './cursors.ts';
import type { Ask } from './queries.ts';

const limit = pageSize(25, 100);
const TimeSchema = v.pipe(text, v.transform(Date.parse), v.number('it must be a time such as 2026-02-14T20:30:00Z'));

const indexed = ({ game }: Play): object => ({ mediaId: game?.id, relativePath: game?.relativePath });

export function historyMethods(runtime: Runtime, ask: Ask): Methods {
  /** Gives a lookup of each play's launcher. That is not recorded, so a past play gets the one that would run it now. */
  async function launcherLookup(): Promise<(play: Play) => { launcherId: string; isOver: boolean }> {
    const [all, [latest]] = await Promise.all([
      runtime.launchers(),
      ask('mediaPlays', { order: 'sessions', limit: 1 }),
    ]);
    const { session } = runtime.launches;
    const { emulators } = runtime.settings.load().settings;
    return (play) => {
      if (session && play.started === latest?.started) return { launcherId: session.launcherId, isOver: false };
      try {
        const game = { ...play, name: play.title, entry: '' };
        return { launcherId: chooseLauncher(all, game, emulators).id, isOver: true };
      } catch {
        return { launcherId: '', isOver: true };
      }
    };
  }

  return {
    'media.history': method(
      v.object({ limit, cursor: CursorSchema, systems: SystemsSchema, distinctMedia: v.optional(v.boolean(), false) }),
      async ({ limit, cursor, systems, distinctMedia }) => {
        const scope = { systems, order: distinctMedia ? 'latest' : 'sessions' } as const;
        const before = placeOf(cursor, scope, v.tuple([v.number(), v.string()]));
        const plays = await ask('mediaPlays', { ...scope, before, limit: limit + 1 });
        const last = plays.length > limit ? plays[limit - 1] : undefined;
        const launcherOf = await launcherLookup();
        const entries = plays.slice(0, limit).map((play) => {
          const { launcherId, isOver } = launcherOf(play);
          return {
            ...gameShape(play),
            ...indexed(play),
            launcherId,
            hasCover: !!play.game?.hasCover,
            startedAt: timeOf(play.started),
            endedAt: isOver ? timeOf(play.started + 1000 * play.seconds) : undefined,
            playTime: Math.round(play.seconds),
          };
        });
        const next = last && [last.started, last.key];
        return { entries, pagination: entries.length > 0 ? pagination(next, scope, limit) : undefined };
      },
    ),

    async 'media.history.latest'() {
      const [play] = await ask('mediaPlays', { order: 'sessions', limit: 1 });
      if (!play) return { entry: null };
      const { launcherId } = (await launcherLookup())(play);
      return { entry: { ...gameShape(play), launcherId, startedAt: timeOf(play.started) } };
    },

    'media.history.top': method(
      v.object({ limit, systems: SystemsSchema, since: v.optional(TimeSchema) }),
      async (query) => ({
        entries: (await ask('mediaPlays', { ...query, order: 'longest' })).map((play) => ({
          ...gameShape(play),
          ...indexed(play),
          totalPlayTime: Math.round(play.seconds),
          sessionCount: play.sessions,
          lastPlayedAt: timeOf(play.started),
        })),
      }),
    ),
  };
}
