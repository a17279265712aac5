import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, it } from 'vitest';

import { gamesFolder } from '../../src-main/mister/index.ts';
import { listFiles, readFiles, rom, snapshot, writeFiles, zip } from '../support/collection.ts';
import { hasSshd, makeCard, startMister } from '../support/mister.ts';
import { sandbox } from '../support/sandbox.ts';

const ODD = `Zoë's $(touch x) & Co; \`id\` (USA).sfc`;
const cue = (...tracks) => tracks.map((track) => `FILE "${track}" BINARY\n  TRACK 01 MODE2/2352\n`).join('');
const nes = (label) => Buffer.concat([Buffer.from('NES\x1a'), rom(label)]);
const namesOf = (steps) => steps.map((step) => `${step.action} ${step.path.replace('/media/fat/games/', '')}`).sort();

async function archives(files, card) {
  const box = sandbox(files);
  box.services.library.add(box.top);
  await box.services.library.scan();
  const sync = async () => box.services.syncWith(await box.services.misters.open(undefined, { card }));
  const plan = async (selection) => (await sync()).plan(selection);
  async function send(selection) {
    const planned = await plan(selection);
    return { ...planned, ...(await (await sync()).apply(planned, box.services.fileWork({}))) };
  }
  return { ...box, sync, plan, send };
}

describe('a sync to a card', () => {
  it('lays games out as a MiSTer needs them, says why any cannot go, and is undone', async () => {
    const card = makeCard();
    const before = snapshot(card);
    const disc = (number) => ({
      [`PSX/Saga (USA) (Disc ${number})/Saga (USA) (Disc ${number}).cue`]: cue(`Saga ${number}.BIN`),
      [`PSX/Saga (USA) (Disc ${number})/saga ${number}.bin`]: rom(`saga ${number}`),
    });
    const box = await archives(
      {
        'SNES/Moon (USA).zip': zip({ 'rom.sfc': rom('moon') }),
        'SNES/Moon (Japan).sfc': rom('tsuki'),
        'SNES/What?: Now (USA).sfc': rom('what'),
        'SNES/Pack.zip': zip({ 'a/One (USA).sfc': rom('one'), 'Two (USA).sfc': rom('two') }),
        'NES/Good (USA).nes': nes('good'),
        'NES/Bare (USA).nes': rom('bare'),
        ...disc(1),
        ...disc(2),
        'PSX/Solo (USA).chd': rom('solo'),
        'PSX/Zipped (USA).zip': zip({ 'z/Zipped (USA).cue': cue('t.bin'), 'z/t.bin': rom('t') }),
        'PSX/Racer/game.cue': cue('game.bin'),
        'PSX/Racer/game.bin': rom('racer'),
        'PSX/Away/Away (USA).cue': cue('../Away.img'),
        'PSX/Away.img': rom('away'),
        'PSX/Portable (USA).pbp': rom('pbp'),
        'NeoGeo/slug.zip': zip({ p1: rom('p1'), c1: rom('c1') }),
        'NeoGeo/rare/p1': rom('rare', 64).toString('hex').repeat(99),
      },
      card,
    );
    execFileSync('7z', ['a', '-tzip', '-mm=bzip2', '-sdel', '../rare.zip', 'p1'], { cwd: box.at('NeoGeo/rare') });
    await box.services.library.scan();
    const { id, state, leftOut } = await box.send({ systems: ['SNES', 'NES', 'PSX', 'NeoGeo'] });

    expect(state).toBe('done');
    const games = readFiles(path.join(card, 'games'));
    expect(Object.keys(games)).toEqual([
      'NES/Good (USA).nes',
      'NeoGeo/slug.zip',
      ...['game.bin', 'game.cue'].map((name) => `PSX/Racer/${name}`),
      ...['(USA) (Disc 1).cue', '(USA) (Disc 2).cue', '1.BIN', '2.BIN'].map((name) => `PSX/Saga (USA)/Saga ${name}`),
      'PSX/Solo (USA).chd',
      ...['Zipped (USA).cue', 't.bin'].map((name) => `PSX/Zipped (USA)/${name}`),
      ...['Moon', 'One', 'Two', 'What_; Now'].map((name) => `SNES/${name} (USA).sfc`),
    ]);
    expect([games['SNES/Moon (USA).sfc'], games['PSX/Saga (USA)/Saga 2.BIN']]).toEqual([rom('moon'), rom('saga 2')]);
    expect(Object.fromEntries(leftOut.map(({ game, reason }) => [game, reason]))).toEqual({
      'Bare (USA)': expect.stringContaining('no iNES header'),
      'Away (USA)': expect.stringContaining('"../Away.img"'),
      'Portable (USA)': expect.stringContaining('loads only .cue, .chd'),
      rare: expect.stringContaining('stored or deflated'),
    });
    expect(namesOf((await box.plan({ systems: ['SNES'], allVersions: true })).files)).toContain(
      'send SNES/Moon (Japan).sfc',
    );
    await box.services.journal.undo(id, {});
    expect(snapshot(card)).toEqual(before);
  });

  it('sends only what differs, wherever the card keeps it, and spares a disk that may hold saves', async () => {
    const sun = zip({ 'Sun (USA).sfc': rom('sun') });
    const card = makeCard({
      'games/SNES/M/moon (usa).sfc': rom('moon'),
      'games/SNES/Sun (USA).zip': sun,
      'games/SNES/Hacks/Star (USA).sfc': rom('a hack'),
      'games/SNES/Mars (USA).sfc': rom('a bad dump'),
      'games/PSX/Mine/Saga (USA) (Disc 1).chd': rom('1'),
      'games/Amiga/Quest (USA).adf': rom('played'),
    });
    const before = snapshot(card);
    const box = await archives(
      {
        ...Object.fromEntries(
          ['Moon', 'Star', 'Mars'].map((name) => [`SNES/${name} (USA).sfc`, rom(name.toLowerCase())]),
        ),
        'SNES/Sun (USA).zip': sun,
        'PSX/Saga (USA) (Disc 1).chd': rom('1'),
        'PSX/Saga (USA) (Disc 2).chd': rom('2'),
        'Amiga/Quest (USA).adf': rom('fresh'),
      },
      card,
    );
    const systems = ['SNES', 'PSX', 'Amiga'];
    expect(namesOf((await box.plan({ systems, quick: true })).files)).toContain('present SNES/Mars (USA).sfc');
    expect(namesOf((await box.plan({ systems, replaceDisks: true })).files)).toContain('replace Amiga/Quest (USA).adf');
    const { id, files, leftOut } = await box.send({ systems });
    expect(namesOf(files)).toEqual([
      'present PSX/Mine/Saga (USA) (Disc 1).chd',
      'present SNES/M/moon (usa).sfc',
      'present SNES/Sun (USA).zip',
      'replace SNES/Mars (USA).sfc',
      'send PSX/Mine/Saga (USA) (Disc 2).chd',
      'send SNES/Star (USA).sfc',
    ]);
    expect(leftOut).toMatchObject([{ game: 'Quest (USA)', reason: expect.stringContaining('may hold saved games') }]);
    expect((await box.plan({ systems })).plan.operations).toEqual([]);
    await box.services.journal.undo(id, {});
    expect(snapshot(card)).toEqual(before);
  });

  it('reads a file again only once either side has changed', async () => {
    const card = makeCard();
    const box = await archives({ 'SNES/Moon (USA).sfc': rom('moon') }, card);
    await box.send({ systems: ['SNES'] });
    const device = await box.services.misters.open(undefined, { card });
    let sums = 0;
    const counting = { ...device, drive: { ...device.drive, md5: (file) => (sums++, device.drive.md5(file)) } };
    const look = async () => [
      (await box.services.syncWith(counting).plan({ systems: ['SNES'] })).files[0].action,
      sums,
    ];
    expect(await look()).toEqual(['present', 0]);
    fs.utimesSync(path.join(card, 'games/SNES/Moon (USA).sfc'), 1e9, 1e9);
    expect([await look(), await look()]).toEqual([
      ['present', 1],
      ['present', 1],
    ]);
    writeFiles(box.top, { 'SNES/Moon (USA).sfc': rom('patched') });
    expect(await look()).toEqual(['replace', 2]);
  });

  it('gives a name to one game only, and refuses what does not fit', async () => {
    const card = makeCard();
    const box = await archives(
      { 'a/SNES/Moon (USA).sfc': rom('a'), 'b/SNES/Moon (USA).sfc': rom('b'), 'PSX/Vast (USA).chd': 'x' },
      card,
    );
    const { files, leftOut } = await box.plan({ systems: ['SNES'], allVersions: true });
    expect([files.length, leftOut[0].reason]).toEqual([1, expect.stringContaining('has the same name')]);
    const { bavail, bsize } = fs.statfsSync(card);
    fs.truncateSync(box.at('PSX/Vast (USA).chd'), bavail * bsize + 2 ** 34);
    await expect(box.send({ systems: ['PSX'] })).rejects.toThrow(/are needed, and only .* free\. Nothing was changed/);
    await expect(box.plan({ systems: ['Nonesuch'] })).rejects.toThrow(/"Nonesuch" is no system/);
    expect(fs.existsSync(path.join(card, 'games'))).toBe(false);
  });
});

describe.skipIf(!hasSshd)('a sync over SSH', () => {
  async function den(library, files) {
    const box = await archives(library);
    return { box, mister: await startMister({ home: box.home, files }) };
  }

  it('uses the games folder that the MiSTer would', async () => {
    const { box, mister } = await den(
      { 'SNES/Moon (USA).sfc': rom('moon') },
      { 'games/SNES/a.sfc': 'a', 'NES/a.nes': 'a', 'games/NES/b.nes': 'b', 'games/Genesis/a.md': 'a' },
    );
    fs.mkdirSync(mister.at('media/usb1/games/SNES'), { recursive: true });
    const device = await box.services.misters.open();
    const found = await Promise.all(['SNES', 'NES', 'Genesis', 'PSX'].map((system) => gamesFolder(device, system)));
    expect(found.map((one) => one.path)).toEqual([
      '/media/usb1/games/SNES',
      '/media/fat/NES',
      '/media/fat/games/Genesis',
      '/media/fat/games/PSX',
    ]);
    const { notices } = await box.send({ systems: ['SNES', 'PSX'] });
    expect(notices).toEqual([expect.stringMatching(/usb1\/games\/SNES, which is empty.* \/media\/fat\/games\/SNES/)]);
    expect(listFiles(mister.at('media/usb1'))).toEqual(['games/SNES/Moon (USA).sfc']);
    expect(fs.existsSync(mister.at('media/fat/games/PSX'))).toBe(false);
  });

  it('leaves no part of a game when it is cut, and goes on with the bytes that arrived', async () => {
    // sshd may drop what it has not yet written when it is cut, so the cut comes more than its 2 MB window into a track.
    const trackBytes = 6 << 20;
    const one = rom('one', trackBytes);
    const two = rom('two', trackBytes);
    const { box, mister } = await den({
      'PSX/Saga (USA).cue': cue('1.bin', '2.bin'),
      'PSX/1.bin': one,
      'PSX/2.bin': two,
    });
    const sync = await box.sync();
    const planned = await sync.plan({ systems: ['PSX'] });
    mister.cutAfter(11 << 20);
    mister.link.isOff = true;
    expect(await sync.apply(planned, {})).toMatchObject({ state: 'stopped', isLost: true });
    expect(fs.existsSync(mister.at('media/fat/games'))).toBe(false);

    Object.assign(mister.link, { isOff: false, received: 0 });
    expect((await box.send({ systems: ['PSX'] })).state).toBe('done');
    expect(mister.link.received).toBeLessThan(trackBytes);
    expect(
      Object.values(readFiles(mister.at('media/fat/games/PSX/Saga (USA)'))).map(
        (bytes) => bytes.toString('hex', 0, 9) + bytes.length,
      ),
    ).toEqual(
      [one, two, Buffer.from(cue('1.bin', '2.bin'))].map((bytes) => bytes.toString('hex', 0, 9) + bytes.length),
    );
    expect(fs.readdirSync(mister.card).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  it('is previewed, run, launched and undone from the command line', async () => {
    const { box, mister } = await den(
      { [`SNES/${ODD}`]: rom('zoe'), 'SNES/Moon (USA).sfc': rom('moon') },
      { '_Console/SNES_20240101.rbf': 'core' },
    );
    const before = snapshot(mister.card);
    const run = (...words) => box.cliAsync(words);
    expect((await run('mister', 'sync')).stderr).toMatch(/Say what to send/);
    expect((await run('mister', 'sync', '--all', '--dry-run')).stdout).toMatch(
      /send .*Moon.*2 games: 2 files to send/s,
    );
    expect((await run('mister', 'launch', 'SNES/Moon')).stderr).toMatch(/Add --send/);
    expect((await run('mister', 'launch', 'SNES/Moon', '--send', '--dry-run')).stderr).toMatch(
      /Unknown option --dry-run/,
    );
    expect(snapshot(mister.card)).toEqual(before);
    expect(JSON.parse((await run('mister', 'sync', `SNES/${ODD}`, '--json')).stdout)).toMatchObject({
      state: 'done',
      writes: 1,
    });
    expect((await run('mister', 'launch', 'SNES/Moon', '--send')).stdout).toContain(
      'start /media/fat/games/SNES/Moon (USA).sfc',
    );
    expect(listFiles(mister.at('media/fat/games/SNES'))).toEqual(['Moon (USA).sfc', ODD]);
    await run('mister', 'stop');
    expect(mister.commands).toEqual([expect.stringMatching(/cartwright\.mgl$/), expect.stringMatching(/menu\.rbf$/)]);
    await run('undo');
    await run('undo');
    expect(snapshot(mister.card)).toEqual(before);
  });
});
