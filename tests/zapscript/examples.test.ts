// Runs every example of the specification, found there by its line. Its hosts are replaced by servers on loopback.
import fs from 'node:fs';
import path from 'node:path';

import { describe, expect, it, onTestFinished, vi } from 'vitest';

import { roms } from '../library/games.ts';
import { rom, writeFiles, zip } from '../support/collection.ts';
import { hasSshd, startMister } from '../support/mister.ts';
import { canRunSamba, sambaServer, webServer } from '../support/servers.ts';
import { hasShared, shared } from '../support/shared.ts';
import { runtime } from '../support/runtime.ts';

const seeds = hasShared
  ? fs.readdirSync(path.join(shared, 'seeds')).filter((name) => /^0(0[7-9]|1[0-24])/.test(name))
  : [];
const LINES = Object.fromEntries(
  seeds.map((name) => [name.slice(0, 3), fs.readFileSync(path.join(shared, 'seeds', name), 'utf8').split('\n')]),
);
const linesAt = (place, count) =>
  LINES[place.slice(0, 3)]
    .slice(place.slice(4) - 1)
    .slice(0, count)
    .join('\n');
const at = (place) => (hasShared ? linesAt(place, 1).trim() : place);

const SOME = 'Genesis/1 US - Q-Z/Some Game (USA, Europe).md';
const ANOTHER = 'Genesis/1 US - Q-Z/Another Game (USA, Europe).md';
const SONIC = 'Genesis/Sonic the Hedgehog (USA).md';
const MARIO = 'SNES/Super Mario World (USA).sfc';
const ZELDA = 'N64/Legend of Zelda, The - Ocarina of Time (USA).z64';
const PACK = 'Genesis/@Genesis - 2022-05-18.zip';
const inRoms = (files) => Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`roms/${name}`, bytes]));
/** Each example is tried among these, which it must pass over. */
const OTHERS = roms(
  'SNES/Super Mario World (Japan).sfc',
  'SNES/Zoop (USA).sfc',
  'Genesis/Zoop (USA).md',
  'NES/Zoop (USA).nes',
);

const game = (name, files = roms(name)) => ({ files, does: [`play ${name}`] });
const oneOf = (pattern, files = {}) => ({ files, does: [expect.stringMatching(pattern)] });
const presses = (names) => ({ first: 'NES/Zoop', does: names.split(' ').map((name) => `press ${name}`) });
const played = (...names) => names.map((name) => `${name}/Zoop`).join('||**delay:5||');
const SONICS = roms(SONIC, 'Genesis/Sonic the Hedgehog 2 (USA).md');
const sonic = (tags = '(USA)') =>
  game(`Genesis/Sonic ${tags}.md`, roms(`Genesis/Sonic ${tags}.md`, 'Genesis/Sonic (USA) (Demo).md'));
const LIST = { 'playlist.pls': '[playlist]\nFile1=NES/Zoop\nFile2=SNES/Zoop\nFile3=Genesis/Zoop' };
const FAVOURITES = { 'playlists/favorites.pls': LIST['playlist.pls'] };
const [ONE, TWO, THREE] = ['NES/Zoop (USA).nes', 'SNES/Zoop (USA).sfc', 'Genesis/Zoop (USA).md'].map(
  (name) => `play ${name}`,
);
const inList = (more, does, rest) => ({ files: LIST, first: `**playlist.play:playlist.pls${more}`, does, ...rest });

// `first` runs before the example and `next` after it; `does` is what the example and `next` did.
const EXAMPLES = {
  '007:35': game(SOME),
  '007:45': game(SOME),
  '007:51': game('_Arcade/Some Arcade Game.mra'),
  '007:53': game(SOME, {
    ...roms(SOME),
    '_@Favorites/My Favorite Game.mgl': `<mistergamedescription><rbf>_Console/Genesis</rbf><file delay="1" type="f" index="0" path="${SOME.slice(8)}"/></mistergamedescription>`,
  }),
  '007:57': game(`${PACK}/${SOME.slice(8)}`, {
    [PACK]: zip({ [SOME.slice(8)]: rom('a'), 'Other (USA).md': rom('b') }),
  }),
  '007:67': game('N64/1 US - A-M/Another Game (USA).z64'),
  '007:75': game('TGFX16/Another Game (USA).pce'),
  '007:79': game('TGFX16/Another Game (USA).pce'),
  '007:83': game('TGFX16/Another Game (USA).pce'),
  '007:101': game('Amiga/listings/games.txt/Beneath a Steel Sky (OCS)[en]', {
    'Amiga/listings/games.txt': 'Another (AGA)[en]\nBeneath a Steel Sky (OCS)[en]\n',
  }),
  '007:113': game('NeoGeo/mslug.zip', { 'NeoGeo/mslug.zip': zip({ '201-p1.p1': rom('p'), '201-c1.c1': rom('c') }) }),
  '007:117': game('NeoGeo/mslug2', roms('NeoGeo/mslug2/241-p1.p1', 'NeoGeo/mslug2/241-c1.c1')),
  '007:129': { does: ['show SNES'], requests: [{ method: 'GET', url: '/' }] },
  '007:145': game(SOME),
  '007:153': { does: ['show Atari2600'] },
  '007:155': { does: ['show WonderSwanColor'] },
  '007:163': oneOf(/^play SNES\//),
  '007:169': oneOf(/^play S?NES\//),
  '007:175': game('_#Favorites/Liked (USA).gb'),
  '007:181': oneOf(/^play Genesis\/Sonic/, SONICS),
  '007:187': oneOf(/^play SNES\/Super Mario/),
  '007:191': game(MARIO),
  '007:209': { does: ['show SNES'], requests: [{ method: 'GET', url: '/' }] },
  '007:221': { does: [], requests: [{ method: 'POST', type: 'application/json', body: '{"key":"value"}' }] },
  '007:225': {
    does: [],
    requests: [{ method: 'POST', url: '/api/scripts/launch/update_all.sh', type: 'application/json', body: '' }],
  },
  '007:241': presses('ShiftLeft Digit2'),
  '007:245': presses('KeyQ ShiftLeft KeyW KeyE ShiftLeft KeyR KeyT KeyY Enter ArrowUp KeyA KeyA KeyA'),
  '007:275': presses('up1 up1 down1 down1 left1 right1 left1 right1 south1 east1 start1 select1'),
  '007:283': presses('select1'),
  '007:289': presses('select2 select2 select2'),
  '007:341': { does: [] },
  '008:22': game(SONIC),
  '008:24': game('Genesis/Sonic.md'),
  '008:26': game('Genesis/Sonic.md'),
  '008:28': { does: ['open steam://nav/games/details/1145360'] },
  '008:41': game(SONIC, SONICS),
  '008:42': game(MARIO),
  '008:43': game(ZELDA),
  '008:45': game(SONIC, SONICS),
  '008:48': game(MARIO),
  '008:49': sonic(),
  '008:50': game('N64/Zelda (Europe).z64', roms('N64/Zelda (Europe).z64', 'N64/Zelda (Japan).z64')),
  '008:56': game('N64/1 US - A-M/Game.z64'),
  '008:57': game('TGFX16/Game.pce'),
  '008:58': game('TGFX16/Game.pce'),
  '008:62': game('Genesis/Game.md'),
  '008:65': game('Genesis/1 US - Q-Z/Game.md'),
  '008:66': game('_Arcade/Game.mra'),
  '008:70': game(SONIC, SONICS),
  '008:71': oneOf(/^play SNES\/Super Mario World/),
  '008:75': game('_Arcade/@Arcade - Konami.zip/Pong.mra', {
    '_Arcade/@Arcade - Konami.zip': zip({ 'Pong.mra': '<a/>', 'Ping.mra': '<b/>' }),
  }),
  '008:76': game(`${PACK}/Sonic.md`, { [PACK]: zip({ 'Sonic.md': rom('a'), 'Other.md': rom('b') }) }),
  '008:79': { does: ['open steam://rungameid/1145360'] },
  '008:83': { ...oneOf(/^play games\/Genesis\/\w+\/file\.bin$/), requests: [{ url: '/path/to/file.bin' }] },
  '008:95': game(MARIO),
  '008:96': sonic(),
  '008:106': game(SONIC, SONICS),
  '008:110': sonic('(USA) (En,Ja)'),
  '008:129': { first: 'NES/Zoop', does: [], isOver: true },
  '008:155': oneOf(/^play (S?NES|Genesis)\//),
  '008:157': oneOf(/^play /),
  '008:163': oneOf(/^play SNES\/Super Mario/),
  '008:184': oneOf(/^play SNES\/Super Mario/),
  '008:193': { first: played('NES', 'SNES'), does: [TWO] },
  '008:210': { first: played('NES', 'SNES', 'SNES'), does: [ONE] },
  '008:212': { first: played('Genesis', 'NES', 'SNES', 'NES'), does: [THREE] },
  '010:80': game('N64/Zelda (Europe).z64', roms('N64/Zelda (Europe).z64', 'N64/Zelda (Japan).z64')),
  '011:29': { files: roms(SOME, SONIC), next: '**playlist.next', does: [`play ${SONIC}`, THREE] },
  '011:35': oneOf(/^play Genesis\/(Sonic|Zoop)/, roms(SOME, SONIC)),
  '011:63': { files: FAVOURITES, does: [ONE] },
  '011:101': {
    files: roms('Genesis/Sonic The Hedgehog.md'),
    next: '**playlist.next',
    does: ['play Genesis/Sonic The Hedgehog.md', expect.stringMatching(/^play SNES/)],
  },
  '011:115': { files: FAVOURITES, next: '**playlist.play', does: [ONE] },
  '011:119': { files: FAVOURITES, picks: 2, does: [THREE] },
  '011:123': inList('', [TWO]),
  '011:124': inList('||**playlist.goto:3', [TWO]),
  '011:128': inList('', [], { isOver: true }),
  '011:129': inList('||**playlist.next||**playlist.pause', [TWO]),
  '011:133': inList('', [], { isOver: true }),
  '012:18': { files: LIST, does: [ONE] },
  '012:44': {
    files: roms('Genesis/path/to/another/file.bin'),
    picks: 1,
    folder: 'Genesis',
    does: ['play Genesis/path/to/another/file.bin'],
  },
  '012:46': { files: roms(MARIO), next: '**playlist.goto:3', does: [THREE, `play ${MARIO}`] },
  '012:48': { files: LIST, does: [] },
  '012:51': { files: LIST, next: '**playlist.play', does: [expect.stringMatching(/Zoop/)] },
  '012:53': game('_@Favorites/Liked (USA).gb'),
  '012:71': inList('', [TWO]),
  '012:75': { files: LIST, picks: 1, does: [TWO] },
  '012:78': inList('', [THREE], { picks: 2 }),
};
const ON_THE_TV = {
  '007:125': { ran: 'sbin/devmem', words: '0x1FFFFF04 32 0x02BA9934', core: 'SNES_20240101' },
  '007:301': { ran: 'sbin/devmem', words: '0x1FFFFF04 32 0x00BA9934' },
  '007:309': { core: 'SNES_20240101' },
  '007:313': { core: 'PSX_20220518' },
  '007:321': { ran: 'media/fat/Scripts/update_all.sh' },
};
const TRIED_APART = ['007:335', '007:347', '008:82'];
const PROSE = ['008:36', '008:37', '012:60'];

describe.skipIf(!hasShared)('the examples of the specification', () => {
  it('are all tried here', () => {
    const isExample = (line) =>
      /^(\*\*[a-z]|@|\/media|_[A-Z@]|(smb|http|steam):|\w+\/\S)/.test(line) && !/<[a-z]+>/.test(line);
    const tried = [...Object.keys(EXAMPLES), ...Object.keys(ON_THE_TV), ...TRIED_APART, ...PROSE].map(at);
    const all = Object.values(LINES)
      .flat()
      .map((line) => line.trim())
      .filter(isExample);
    expect(new Set(all)).toEqual(new Set(tried));
  });

  it.for(Object.keys(EXAMPLES).map((place) => [place, at(place)]))('%s %s', async ([place, script]) => {
    const { files = {}, first, next, does, requests = [], picks, isOver, folder } = EXAMPLES[place];
    const here = await runtime(inRoms({ ...OTHERS, ...files }));
    if (folder) here.box.library.remove(here.box.at('roms'));
    if (folder) here.box.library.add(here.box.at('roms', folder));
    const server = await webServer();
    await here.allow('host', server.host);
    if (first) await here.run(first);
    here.answers.push(picks);
    const done = await here.run(script.replace(/https?:\/\/[^/|,]+/, server.url));
    expect([...done, ...(next ? await here.run(next) : [])]).toEqual(does);
    expect(server.requests).toMatchObject(requests);
    if (isOver) expect(here.runtime.launches.session).toBeUndefined();
  });

  it.skipIf(!hasSshd).for(Object.keys(ON_THE_TV))('%s acts on the MiSTer', async (place) => {
    const here = await runtime();
    const script = '#!/bin/sh\necho "$@" > "$0.ran"';
    const files = {
      '_Console/SNES_20240101.rbf': '',
      '_Console/PSX_20220518.rbf': '',
      '_Console/PSX_20240101.rbf': '',
      'Scripts/update_all.sh': script,
      'MiSTer_a.ini': '',
      'MiSTer_b.ini': '',
    };
    const mister = await startMister({ home: here.box.home, files });
    writeFiles(mister.root, { 'sbin/devmem': script });
    fs.chmodSync(mister.at('sbin/devmem'), 0o755);
    mister.setCore('NES');
    await here.allow('program', 'mister:update_all.sh');
    await here.run(at(place));
    const { core, ran, words = '' } = ON_THE_TV[place];
    await vi.waitFor(() => {
      expect(mister.commands).toEqual(core ? [`load_core ${mister.card}/_Console/${core}.rbf`] : []);
      if (ran) expect(fs.readFileSync(mister.at(`${ran}.ran`), 'utf8')).toBe(`${words}\n`);
    });
  });

  it('shell runs its program, once that is allowed', async () => {
    const here = await runtime();
    const program = here.box.at('bin', at('007:335').split(':')[1]);
    here.box.write({ [path.relative(here.box.top, program)]: `#!/bin/sh\necho ran > "$0.ran"` });
    fs.chmodSync(program, 0o755);
    // Nothing else is on the path, least of all the real one.
    vi.stubEnv('PATH', here.box.at('bin'));
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(here.run(at('007:335'))).rejects.toThrow(`not allowed to run ${program}`);
    expect(fs.existsSync(`${program}.ran`)).toBe(false);
    await here.allow('program', program);
    await here.run(at('007:335'));
    expect(fs.existsSync(`${program}.ran`)).toBe(true);
  });

  it('a core, a delay and a key code: goes to the console, and presses F12 in the game started meanwhile', async () => {
    const here = await runtime(inRoms(OTHERS));
    expect((await here.runtime.tokens.dryRun(at('007:347'))).steps.map(({ does }) => does)).toEqual([
      expect.stringMatching(/go to the Super/),
      'wait 10 s',
      'press {f12}',
    ]);
    const running = here.run(at('007:347').replace('10000', '2000'));
    await expect.poll(() => here.log).toEqual(['show SNES']);
    await here.runtime.launches.launch(
      await here.box.library.playable(here.box.library.browsing.tiles({ system: 'NES' })[0].id),
    );
    expect(await running).toEqual(['show SNES', ONE, 'press F12']);
  });

  it.skipIf(!canRunSamba)('a game on a share is fetched', async () => {
    const here = await runtime();
    const { host } = await sambaServer({ 'path/to/file.bin': rom('shared') });
    await here.allow('host', host);
    await here.run(at('008:82').replace(/\/\/[^/]+/, `//${host}`));
    expect(fs.readFileSync(here.games[0].path)).toEqual(rom('shared'));
  });

  it.for([
    ['011:41', 7, ['Genesis/Sonic The Hedgehog.md', 'Genesis/Streets of Rage.md', 'Genesis/S']],
    ['011:55', 5, ['Genesis/Some Game (USA).md', 'SNES/Another Game.sfc']],
    ['012:12', 5, [SOME, ANOTHER]],
    ['012:22', 4, ['Genesis/Some Game (USA, Europe).md', 'Genesis/Another Game (USA, Europe).md']],
  ])('the playlist at %s plays in order', async ([place, count, names]) => {
    const files = roms(...names.filter((name) => name.includes('.')));
    const here = await runtime(inRoms({ ...files, 'Genesis/list.pls': linesAt(place, count) }));
    const done = await here.run(`**playlist.play:Genesis/list.pls${'||**playlist.next'.repeat(names.length - 1)}`);
    expect(done).toEqual(names.map((name) => expect.stringContaining(`play ${name}`)));
  });

  it('the mapping runs in place of its token', async () => {
    const here = await runtime(inRoms(OTHERS));
    writeFiles(here.box.home, { 'mappings/1-test.toml': linesAt('014:13', 4) });
    expect(await here.run({ uid: '04:4E:D8:DA:ED:72:81', text: 'NES/Zoop' })).toEqual([
      expect.stringMatching(/^play SNES/),
    ]);
  });
});
