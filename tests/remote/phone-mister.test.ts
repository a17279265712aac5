import fs from 'node:fs';

import { describe, expect, it } from 'vitest';

import { hasSshd, startMister } from '../support/mister.ts';
import { api } from './api.ts';
import { pairedPhone } from './phone.ts';

const target = 'mister:den';

describe.skipIf(!hasSshd)('a phone and a MiSTer', () => {
  it('shows its core, presses keys and stops it', async () => {
    const { server, box } = await api();
    const mister = await startMister({ files: { '_Console/NES_20240101.rbf': 'core' } });
    box.settle({ mister: { chosen: '', devices: [{ ...mister.device, card: '' }] } });
    const { call } = await pairedPhone(server);
    expect((await call('targets')).at(-1)).toEqual({ id: target, name: 'Den' });
    await expect(call('stop', { target: `mister:card:${mister.card}` })).rejects.toThrow('no longer there');
    expect(await call('playing', { target })).toEqual({ padNote: expect.stringContaining('Den has neither') });
    await expect(call('hold', { target, buttons: ['up'], keys: [] })).rejects.toThrow('Den has neither');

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
    await expect.poll(() => mister.commands[0]).toMatch(/menu\.rbf$/);
  });
});
