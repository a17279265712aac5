import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { onTestFinished } from 'vitest';

import { changeAddons, listAddons } from '../../src-main/mister/index.ts';
import { readFiles, writeFiles } from '../support/collection.ts';
import { startMister } from '../support/mister.ts';
import { linkTo, program, releaseHost, tgzOf } from '../support/releases.ts';
import { sandbox } from '../support/sandbox.ts';

export const textsIn = (folder) =>
  Object.fromEntries(Object.entries(readFiles(folder)).map(([name, bytes]) => [name, String(bytes)]));

export const TOOL = { owner: 'ann', repo: 'tool' };
export const toolFiles = (version, more = {}) => ({
  tool: program(`echo ${version} "$@"`),
  'hook/expose/__unnamed__': linkTo('../../tool'),
  'hook/action/start.sh': { text: './tool "${PWD##*/}" "$@"\nexit 3\n', mode: 0o644 },
  ...more,
});

export async function setUp({ packages = [TOOL], isLive = false, ...more } = {}) {
  const host = await releaseHost();
  onTestFinished(host.close);
  const mister = isLive ? await startMister() : undefined;
  const box = sandbox({ 'card/MiSTer': '', 'card/menu.rbf': '' }, { home: mister?.home });
  const card = mister ? path.join(mister.root, 'media/fat') : box.at('card');
  const { services } = box;
  const before = services.settings.read();
  services.settings.write({
    ...before,
    addons: { ...before.addons, ...host.settings, ...(packages && { packages }), ...more },
  });
  const open = () => services.misters.open(undefined, mister ? {} : { card });
  const at = (name) => path.join(card, name);
  return {
    host,
    box,
    mister,
    at,
    publish: async (version, more) =>
      host.release('ann/tool', version, { 'tool.tar.gz': await tgzOf(toolFiles(version, more)) }),
    write: (files) => writeFiles(card, files),
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    names: (folder) => (fs.existsSync(at(folder)) ? fs.readdirSync(at(folder)).sort() : []),
    run: (name, ...words) => spawnSync('sh', [at(name), ...words], { encoding: 'utf8', input: 'k', cwd: box.top }),
    list: async () => listAddons(services.settings.read().addons, (await open()).drive),
    /** `faults` gives methods to put in place of the drive's own. */
    async change(action, { faults, signal, ...request } = {}) {
      const faulty = async () => {
        const device = await open();
        const mine = faults?.(device.drive) ?? {};
        const drive = new Proxy(device.drive, {
          get: (real, key) => mine[key] ?? real[key]?.bind?.(real) ?? real[key],
        });
        return Object.create(device, { drive: { value: drive } });
      };
      const tools = {
        home: box.home,
        journal: services.journal,
        fileWork: services.fileWork({ signal }),
        settings: services.settings.read().addons,
      };
      return changeAddons(faulty, { action, names: [], ...request }, tools);
    },
  };
}
