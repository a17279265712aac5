import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import { legalName } from '../../src-main/output-path/index.ts';
import { roms } from '../library/games.ts';
import { rom } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { api } from './api.ts';
import { pairedPhone } from './phone.ts';

const NAME = `Café & "Co's" $ (USA).nes`;
const HEADER = Buffer.from('NES\x1A\x01'.padEnd(16, '\0'));
const target = 'mister:den';

describe.skipIf(!hasSshd)('a phone and a MiSTer', () => {
  it('sends a missing game only when told to, starts and stops it, and presses keys', async () => {
    const { server, box, log, runtime } = await api({
      [`roms/nes/${NAME}`]: Buffer.concat([HEADER, rom('game', 16_384)]),
      ...roms('roms/nes/Headless (USA).nes'),
    });
    const mister = await startMister({ files: { '_Console/NES_20240101.rbf': 'core' } });
    box.changeSettings({ mister: { chosen: '', devices: [{ ...mister.device, card: '' }] } });
    const { call } = await pairedPhone(server);
    expect((await call('targets')).at(-1)).toEqual({ id: target, name: 'Den' });
    await expect(call('stop', { target: `mister:card:${mister.card}` })).rejects.toThrow('no longer there');
    expect(await call('playing', { target })).toEqual({ padNote: expect.stringContaining('Den has neither') });
    await expect(call('hold', { target, buttons: ['up'], keys: [] })).rejects.toThrow('Den has neither');

    const [{ id }, headless] = (await call('games')).games;
    await expect(call('launch', { target, id: headless.id, send: true })).rejects.toThrow(
      /^Headless \(USA\)\.nes: .*header/,
    );
    expect(await call('launch', { target, id })).toEqual({ isMissing: true });
    expect([mister.commands, fs.existsSync(`${mister.card}/games`)]).toEqual([[], false]);
    expect(await call('launch', { target, id, send: true })).toEqual({});
    // A card's file system takes no double quotes.
    expect(fs.readFileSync(`${mister.card}/games/NES/${legalName(NAME)}`)).toEqual(
      fs.readFileSync(box.at(`roms/nes/${NAME}`)),
    );
    await expect.poll(() => mister.commands).toEqual([expect.stringMatching(/^load_core .*\.mgl$/)]);
    expect((await call('playing', { target })).game.title).toContain('Café');
    await call('stop', { target: 'here' });
    expect([(await call('playing', { target: 'here' })).game, runtime.launches.session.kind]).toEqual([
      undefined,
      'remote',
    ]);
    await call('stop', { target });
    await expect.poll(() => mister.commands[1]).toMatch(/menu\.rbf$/);

    // What was started on the MiSTer itself can be worked and stopped too.
    mister.setCore('Amiga');
    const mbc = `${mister.card}/mbc`;
    fs.writeFileSync(mbc, '#!/bin/sh\necho "$@" >> "$0.log"\n', { mode: 0o755 });
    expect(await call('playing', { target })).toMatchObject({
      game: { title: 'Amiga' },
      padNote: expect.stringContaining('Through mbc'),
    });
    await call('hold', { target, buttons: [], keys: ['F12'] });
    await call('hold', { target, buttons: [], keys: [] });
    await call('type', { target, erase: 0, text: 'A' });
    expect(fs.readFileSync(`${mbc}.log`, 'utf8')).toBe('raw_seq {58}58\nraw_seq {2A{1E}1E}2A\n');
    await call('stop', { target });
    await expect.poll(() => mister.commands[2]).toMatch(/menu\.rbf$/);

    box.changeSettings({ emulators: { ...box.services.settings.read().emulators, systems: { NES: 'mister' } } });
    await call('launch', { target: 'here', id });
    expect(log).toEqual([`play nes/${NAME}`]);
  });
});
