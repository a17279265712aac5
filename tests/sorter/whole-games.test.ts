import * as fc from 'fast-check';
import { expect, it } from 'vitest';

import { sandbox } from '../support/sandbox.ts';
import { gameRecipe, Judge, untidyGames } from './untidy-games.ts';

const sortRecipe = fc.record({
  writing: fc.constantFrom('move', 'move', 'move', 'copy', 'link'),
  packing: fc.constantFrom('', 'extract', 'zip'),
  more: fc.subarray(['clean', 'playlist']),
  output: fc.constantFrom('out', 'out/{es}', 'in', 'in/{es}'),
  options: fc.record(
    {
      dirLetter: fc.constant(true),
      mergeDiscs: fc.constant(true),
      onePerTitle: fc.constant(true),
      inputFolders: fc.constant('ignore'),
      dirGameSubdir: fc.constantFrom('never', 'always'),
    },
    { requiredKeys: [] },
  ),
});

function expectWhole(game, judge, mayBeCleaned) {
  const among = (what) => `${what}, among\n${judge.list().join('\n')}\n`;
  const isGone = game.units.every(({ tracks }) => tracks.every((bytes) => judge.holders(bytes).length === 0));
  if (game.save) expect(judge.holders(game.save), among('the save')).not.toEqual([]);
  if (isGone && mayBeCleaned) return;
  for (const unit of game.units) {
    const tracks = judge.copiesOf(unit).flatMap((copy) => copy.tracks);
    expect(tracks, among('a whole copy')).not.toEqual([]);
    const strays = unit.tracks.flatMap(judge.holders).filter((file) => !tracks.includes(file));
    expect(strays, among('files of no whole copy')).toEqual([]);
  }
  if (game.hasPlaylist) expect(judge.playlistsOf(game), among('its playlist')).not.toEqual([]);
  if (game.save) expect(judge.hasSave(game), among('its save is beside it')).toBe(true);
}

it('leaves every game whole, whatever the verbs, and undo restores every byte', async () => {
  const datKinds = fc.constantFrom('none', 'full', 'oneTrack');
  const games = fc.array(gameRecipe, { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(
      games,
      datKinds,
      sortRecipe,
      async (recipes, datKind, { writing, packing, more, output, options }) => {
        const { files, games } = untidyGames(recipes, datKind);
        const box = sandbox(files);
        const judged = () => new Judge(box.at('in'), box.at('out'));
        for (const game of games) expectWhole(game, judged(), false);
        const before = box.snapshot();
        const verbs = [writing, ...(writing !== 'link' && packing ? [packing] : []), ...more].join(' ');

        // The second run meets what the first has made.
        const runs = [];
        for (let round = 0; round < 2; round++) {
          const { run } = await box.sort(verbs, { ...options, output });
          expect(run.problems).toEqual([]);
          if (run.id) runs.unshift(run.id);
          const judge = judged();
          for (const game of games) expectWhole(game, judge, more.includes('clean'));
        }
        for (const id of runs) expect((await box.undo(id)).problems).toEqual([]);
        expect(box.snapshot()).toEqual(before);
        await box.dispose();
      },
    ),
  );
});
