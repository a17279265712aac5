import { isDeepStrictEqual } from 'node:util';

import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import type { Launcher } from '../../launch/index.ts';
import type { Settings } from '../../settings/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { SYSTEMS } from '../../systems/index.ts';
import { method, type Methods } from '../rpc.ts';
import { systemName, SystemSchema, text } from './common.ts';

/** Zaparoo's settings that Cartwright has no switch for, at the values that say how it behaves. */
const FIXED: Record<string, unknown> = {
  runZapScript: true,
  debugLogging: false,
  readersScanIgnoreSystems: [],
  errorReporting: false,
  encryption: false,
  profilesRequireForLaunch: false,
  profilesSwapData: false,
  updateChannel: 'stable',
  updateCheck: false,
  updateInstall: false,
};

/** Which ports and files are opened can be seen, but is not the API's to change. */
const fixedBy = ({ readers }: Settings): Record<string, unknown> => ({
  ...FIXED,
  readersAutoDetect: readers.pcsc || readers.findPn532,
  readersConnect: readers.connect.map(({ driver, path }) => ({ driver, path })),
});

const DefaultSchema = v.object({
  system: SystemSchema,
  launcher: v.nullish(text, ''),
  beforeExit: v.nullish(v.literal('', 'Cartwright runs no script when a game ends')),
});
const UpdateSchema = v.looseObject({
  systemDefaults: v.optional(v.pipe(v.array(DefaultSchema), v.maxLength(1000))),
  audioScanFeedback: v.optional(v.boolean()),
  readersScanMode: v.optional(v.picklist(['tap', 'hold'])),
  readersScanExitDelay: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(600))),
});

/** Lists the systems that a launcher plays whatever the file. A command or Steam has none of its own. */
export function systemsOf(launcher: Launcher): string[] {
  if (launcher.id.startsWith('command:')) return [];
  const plays = ({ id, core, extensions }: (typeof SYSTEMS)[number]): boolean =>
    launcher.canPlay({ system: id, path: `game${core?.extension ?? extensions[0] ?? ''}` });
  return SYSTEMS.filter(plays).map(({ id }) => id);
}

const groupsOf = ({ id }: Launcher): string[] => (id.startsWith('retroarch:') ? ['retroarch'] : []);

/** Finds a launcher among those that the user has set up: the API never names a program. */
function launcherFor(all: Launcher[], system: string, given: string): string {
  const wanted = given.toLowerCase();
  const found =
    all.find(({ id }) => id.toLowerCase() === wanted) ??
    all.find((one) => groupsOf(one).includes(wanted) && systemsOf(one).includes(system));
  if (found) return found.id;
  throw new UserError(`There is no launcher "${given}" for ${system}. The method "launchers" lists them.`);
}

export function settingsMethods(runtime: Runtime): Methods {
  return {
    settings() {
      const { settings } = runtime.settings.load();
      const { readers, emulators } = settings;
      return {
        ...fixedBy(settings),
        audioScanFeedback: readers.sound,
        readersScanMode: readers.mode,
        readersScanExitDelay: readers.exitDelay,
        systemDefaults: Object.entries(emulators.systems).map(([system, launcher]) => ({ system, launcher })),
      };
    },
    'settings.update': method(UpdateSchema, async (changes) => {
      const all = await runtime.launchers();
      const settings = runtime.settings.read();
      const { readers, emulators } = settings;
      const {
        systemDefaults,
        audioScanFeedback: sound = readers.sound,
        readersScanMode: mode = readers.mode,
        readersScanExitDelay: exitDelay = readers.exitDelay,
        ...others
      } = changes;
      const refused = Object.keys(others).find((name) => !isDeepStrictEqual(others[name], fixedBy(settings)[name]));
      if (refused !== undefined)
        throw new UserError(`The API cannot change "${refused}" in Cartwright. Nothing was changed.`);
      // A choice that is sent back as it was stands, though its emulator may be away.
      const chosen = systemDefaults
        ?.filter(({ launcher }) => launcher)
        .map(({ system, launcher }) => [
          system,
          emulators.systems[system] === launcher ? launcher : launcherFor(all, system, launcher),
        ]);
      await runtime.saveSettings(
        {
          ...settings,
          readers: { ...readers, sound, mode, exitDelay },
          emulators: { ...emulators, systems: chosen ? Object.fromEntries(chosen) : emulators.systems },
        },
        settings,
      );
    }),
    async 'settings.reload'() {
      await runtime.call('reloadMappings', undefined);
      const settings = runtime.settings.read();
      // After the answer, as a new port ends this connection.
      setImmediate(() => runtime.emit('settings', settings));
    },

    async launchers() {
      const rows = (await runtime.launchers()).flatMap((launcher) => {
        const systems = systemsOf(launcher);
        return (systems.length > 0 ? systems : [undefined]).map((systemId) => ({
          id: launcher.id,
          systemId,
          systemName: systemId && systemName(systemId),
          groups: groupsOf(launcher),
        }));
      });
      const keyOf = ({ systemId = '', id }: (typeof rows)[number]): string => `${systemId}\0${id}`;
      return { launchers: rows.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)) };
    },
    'launchers.refresh': async () => void (await runtime.launchers()),
  };
}
