import { readFileSync } from 'node:fs';

import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { UserError } from '../../../src-main/base/index.ts';
import { cue, roms } from '../../library/games.ts';
import { dat, writeFiles } from '../../support/collection.ts';
import { finding } from './finding.ts';

const nes = (...names) => finding(...names.map((name) => `${name}.nes`));

describe('a title', () => {
  it.each([
    ['legend of zelda', 'Legend of Zelda, The'],
    ['The Legend of Zelda: A Link to the Past', 'Legend of Zelda, The - A Link to the Past'],
    ['Legend of Zelda Link to the Past', 'Legend of Zelda, The - A Link to the Past'],
    ['Boy and His Blob', 'Boy and His Blob, A'],
    ['Pokemon Pinball', 'Pokémon Pinball'],
    ['Sonic and Knuckles', 'Sonic & Knuckles'],
    ['Ghosts and Goblins', "Ghosts'n Goblins"],
    ['Final Fantasy 7', 'Final Fantasy VII'],
    ['Megaman II', 'Mega Man 2'],
    ['Mega Man 1', 'Mega Man'],
    ['Super Mario Brothers Three', 'Super Mario Bros. 3'],
    ['Doctor Mario', 'Dr. Mario'],
    ['Aladdin', "Disney's Aladdin"],
    ["Disney's Aladdin", 'Aladdin'],
    ['Bust-A-Move', 'Puzzle Bobble ~ Bust-A-Move'],
    ['Castlevania 3', "Castlevania III - Dracula's Curse"],
    ['Metroid II', 'Metroid II - Return of Samus'],
    ['Castlevania', 'Castlevania - Bloodlines'],
    ['Street Fighter II: The World Warrior', 'Street Fighter II'],
    ['Batman: The Video Game', 'Batman'],
    ['Snow Brotehrs', 'Snow Brothers'],
    ['Ocarina of Time', 'Legend of Zelda, The - Ocarina of Time'],
    ['Zelda Ocarina of Time', 'Legend of Zelda, The - Ocarina of Time'],
    ['Super Metriod', 'Super Metroid'],
    ['Sonic the Hedghog', 'Sonic The Hedgehog'],
    ['Sonic teh Hedgehog', 'Sonic The Hedgehog'],
    ['Supr Mario Wrold', 'Super Mario World'],
    ['Tetirs', 'Tetris'],
    ['Castlevanja', 'Castlevania'],
    ['1943', '1943 - The Battle of Midway'],
    ['Ys 3', 'Ys III - Wanderers from Ys'],
  ])('"%s" finds %s', async (asked, name) => {
    const box = await nes(`${name} (USA)`, 'Another Game (USA)');
    expect(await box.title(`NES/${asked}`)).toBe(`${name} (USA).nes`);
  });

  it.each([
    ['Mega Man 2', 'Mega Man'],
    ['Mega Man', 'Mega Man 2'],
    ['Mega Man 10', 'Mega Man X'],
    ['Mega Man X', 'Mega Man 10'],
    ['Mega Man', 'Mega Man X'],
    ['Mega Man X2', 'Mega Man X3'],
    ['Final Fantasy II', 'Final Fantasy III'],
    ['Final Fantasy XII', 'Final Fantasy I & II'],
    ['Sonic', 'Sonic The Hedgehog 2'],
    ['Sonic the Hedgehog', 'Sonic The Hedgehog 2'],
    ['Sonic', 'Sonic Spinball'],
    ['Super Mario World', 'Super Mario Land'],
    ['Super Mario World', "Super Mario World 2 - Yoshi's Island"],
    ['Super Mario Land', 'Super Wario Land'],
    ['Batman', 'Batman Returns'],
    ['Batman Returns', 'Batman'],
    ['Batman', 'Batman - Return of the Joker'],
    ['Batman: Return of the Joker', 'Batman'],
    ['Star Wars: The Empire Strikes Back', 'Star Wars'],
    ['Time Crisis: Project Titan', 'Time Crisis'],
    ['Street Fighter', 'Street Fighter - The Movie'],
    ['Super Car', 'Super Cars'],
    ['Hellfire', 'HeliFire'],
    ['Final Fantasy VIII', 'Final Fantasy VII'],
    ['FIFA 97', 'FIFA 96'],
    ['Alien', 'Aliens'],
    ['Klax', 'Flax'],
    ['Rygar', 'Rygor'],
    ['NHL Hockey', 'NFL Hockey'],
    ['Dragon Ball', 'Dragon Ball Z'],
    ['Castlevania', "Castlevania II - Simon's Quest"],
    ["Legend of Zelda: Majora's Mask", 'Legend of Zelda, The - Ocarina of Time'],
    ['Super Mario Bros.', 'Super Mario Bros. + Duck Hunt'],
  ])('"%s" does not start %s, but names it', async (asked, name) => {
    const box = await nes(`${name} (USA)`);
    const message = await box.title(`NES/${asked}`).catch((error) => error.message);
    expect(message).toContain(`no "${asked}"`);
    expect(message).toContain(`nearest is "${box.titles()[0]}"`);
  });

  it('takes a short name only where one game has it', async () => {
    const box = await finding(
      ...['Sonic The Hedgehog', 'Sonic The Hedgehog 2', 'Sonic Spinball', 'Sonic & Knuckles'].map(
        (name) => `${name} (USA).md`,
      ),
      'Legend of Zelda, The - Ocarina of Time (USA).z64',
    );
    expect(await box.title('Genesis/Sonic (-unfinished:demo)')).toBe('Sonic The Hedgehog (USA).md');
    expect(await box.title('Genesis/Sonic', 'region:us,lang:en')).toBe('Sonic The Hedgehog (USA).md');
    expect(await box.title('Genesis/Sonic 2')).toBe('Sonic The Hedgehog 2 (USA).md');
    expect(await box.title('N64/Zelda (~region:us) (~region:eu)')).toMatch(/Ocarina/);
    box.write({ "roms/Legend of Zelda, The - Majora's Mask (USA).z64": 'x' });
    await box.scan();
    await expect(box.title('N64/Zelda')).rejects.toThrow(/several games.*(Majora.*Ocarina|Ocarina.*Majora)/);
  });

  it('takes no hack for the game that it is made from', async () => {
    const box = await nes('Metroid - Rogue Dawn (Hack)');
    await expect(box.title('NES/Metroid')).rejects.toThrow(/nearest is "Metroid - Rogue Dawn"/);
  });

  it('forgives a subtitle that a file has been named without', async () => {
    expect(await (await nes('Zool')).title('NES/Zool: Ninja of the Nth Dimension')).toBe('Zool.nes');
  });

  it("learns from the user's DATs which titles are games of their own", async () => {
    const box = await nes('Time Crisis - Project Titan (USA)', 'Lunar Lancer (USA)', 'Sonic the Hedgehog (USA)');
    const asked = ['Time Crisis', 'Lunar Lander', 'Sonic', 'Lunar Lacner'];
    const finds = () => asked.filter((title) => box.finder.lookup('NES', title));
    expect(finds()).toEqual(asked);
    const listed = ['Time Crisis', 'Lunar Lander', 'Sonic (Pirate)', ...box.titles()].map(
      (name) => `${name} (USA).nes`,
    );
    writeFiles(box.home, { 'dats/nes.dat': dat('Nintendo - Nintendo Entertainment System', roms(...listed)) });
    await box.verify();
    expect(finds()).toEqual(['Sonic', 'Lunar Lacner']);
  });

  it('keeps a subtitle that tells the games of a series apart', async () => {
    const box = await nes('Castlevania', 'Castlevania - Bloodlines (USA)');
    await expect(box.title('NES/Castlevania: Dracula X')).rejects.toThrow(/no "Castlevania: Dracula X"/);
  });

  it('is surer of the same title than of a mistyped one', async () => {
    const { finder } = await nes('Super Metroid (USA)');
    expect(finder.lookup('nes', 'super metroid')).toMatchObject({ game: { title: 'Super Metroid' }, confidence: 1 });
    expect(finder.lookup('nes', 'Super Metriod').confidence).toBe(0.85);
    expect([finder.lookup('nes', 'Metroid'), finder.lookup('nonsense', 'Super Metroid')]).toEqual([
      undefined,
      undefined,
    ]);
  });
});

describe('versions', () => {
  const VERSIONS = [
    '(Japan)',
    '(Europe) (En,De)',
    '(USA) (Beta)',
    '(USA)',
    '(USA) (Rev 1)',
    '(USA) (Demo)',
    '(USA) (Acme)',
  ];
  const foxes = () => nes(...VERSIONS.map((tags) => `Fox ${tags}`));

  it.each([
    ['Fox', '', '(USA) (Rev 1)'],
    ['Fox (region:jp)', '', '(Japan)'],
    ['Fox (+Region:EU, lang:de)', '', '(Europe) (En,De)'],
    ['Fox (-region:us)', '', '(Europe) (En,De)'],
    ['Fox (~region:jp)(~region:kr)', '', '(Japan)'],
    ['Fox (+unfinished:demo)', '', '(USA) (Demo)'],
    ['Fox (lang:ja)', '', '(Japan)'],
    ['Fox', 'region:us,-rev:1', '(USA)'],
    ['Fox (region:us)', 'region:jp', '(Japan)'],
    ['Fox (year:1991)', '', '(USA) (Rev 1)'],
    ['Fox (USA)', '', '(USA)'],
    ['Fox (E) [!]', '', '(Europe) (En,De)'],
    ['Fox (Beta)', '', '(USA) (Beta)'],
    ['Fox (Acme)', '', '(USA) (Acme)'],
    ['Fox (Korea)', '', '(USA) (Rev 1)'],
    ['Fox (USA)', 'region:jp', '(Japan)'],
  ])('%s with "%s" is %s', async (query, tags, version) => {
    expect(await (await foxes()).title(`NES/${query}`, tags)).toBe(`Fox ${version}.nes`);
  });

  it('follows the preferred regions, and says what there is when no version fits', async () => {
    const box = await foxes();
    box.changeSettings({ preferredRegions: ['JPN'] });
    expect(await box.title('NES/Fox')).toBe('Fox (Japan).nes');
    await expect(box.title('NES/Fox (region:kr)')).rejects.toThrow(/fits region:kr.*"Japan"/);
    await expect(box.title('NES/Fox', 'usa')).rejects.toThrow(/"usa" is not a tag/);
  });

  it('prefers a finished release under another spelling', async () => {
    const box = await nes('Street Fighter 2 (Pirate)', 'Street Fighter II (Japan)');
    expect(await box.title('NES/Street Fighter 2')).toBe('Street Fighter II (Japan).nes');
  });

  it('starts a set of discs at the one that is asked for', async () => {
    const disc = (n) => [
      `PSX/Saga (USA) (Disc ${n}).bin`,
      { [`PSX/Saga (USA) (Disc ${n}).cue`]: cue(`Saga (USA) (Disc ${n}).bin`) },
    ];
    const box = await finding(...disc(1), ...disc(2));
    const first = await box.game('PSX/Saga');
    const second = await box.game('PSX/Saga (disc:2)');
    const whole = await box.library.playableOf(first);
    const later = await box.library.playableOf(second);
    expect(readFileSync(whole.path, 'utf8')).toMatch(/Disc 1.*\n.*Disc 2/);
    expect(readFileSync(later.path, 'utf8')).toMatch(/Disc 2.*\n.*Disc 1/);
    expect(later.key).toBe(whole.key);
    expect([first, second].map(({ id }) => box.finder.portableTitle(id))).toEqual(['PSX/Saga', 'PSX/Saga (disc:2)']);
  });

  it('writes only the tags that a version needs', async () => {
    const box = await foxes();
    const titles = box.library.browsing.search().map(({ id, label }) => [label, box.finder.portableTitle(id)]);
    expect(Object.fromEntries(titles)).toEqual({
      'USA · Rev 1': 'NES/Fox (region:us)',
      USA: 'NES/Fox (region:us) (-rev:1)',
      'USA · Acme': 'NES/Fox (USA) (Acme)',
      'Europe · En,De': 'NES/Fox (region:eu)',
      Japan: 'NES/Fox (region:jp)',
      'USA · Beta': 'NES/Fox (unfinished:beta)',
      'USA · Demo': 'NES/Fox (unfinished:demo)',
    });
  });
});

it('gives a game or a UserError for any text', async () => {
  const box = await nes('Fox (USA)', 'Fox II - The Den (Japan)');
  const pieces = [
    ...'/\\*()[]:,.~+-\0 %_é',
    'NES',
    'Fox',
    'II',
    ' - ',
    '..',
    'region:us',
    '.nes',
    '.zip',
    '.mgl',
    'all',
    '😀',
    'constructor',
  ];
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((some) => some.join(''));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('launch', 'title', 'search', 'random'),
      fc.constantFrom('', 'NES/'),
      texts,
      async (how, start, text) => {
        const outcome = await box[how](start + text).catch((error) => error);
        if (outcome instanceof Error) expect(outcome).toBeInstanceOf(UserError);
        else expect(outcome).toMatch(/^Fox/);
      },
    ),
    { numRuns: 1500 },
  );
  await expect(box.title(`NES/${'x'.repeat(2000)}`)).rejects.toThrow(/1024 characters/);
});
