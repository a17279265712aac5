import path from 'node:path';

import { Finder } from '../../../src-main/zapscript/finding/index.ts';
import { indexed, roms } from '../../library/games.ts';

/** A library of `roms/…`, from names or from contents by name. Games come back as paths below `roms`. */
export async function finding(...given) {
  const files = Object.assign({}, ...given.map((one) => (typeof one === 'string' ? roms(one) : one)));
  const box = await indexed(Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`roms/${name}`, bytes])));
  const finder = new Finder(box.library);
  const shown = (file) => path.relative(box.at('roms'), file).replaceAll(path.sep, '/');
  const find = async (request) => {
    const target = await finder.find(request);
    if (target.kind !== 'game') return target;
    return shown(target.game.path) + (target.game.entry && `|${target.game.entry}`);
  };
  return {
    ...box,
    finder,
    shown,
    game: async (path, more = {}) => (await finder.find({ command: 'launch', path, ...more })).game,
    launch: (path, more = {}) => find({ command: 'launch', path, ...more }),
    title: (query, tags) => find({ command: 'launch.title', query, tags }),
    search: (query, tags) => find({ command: 'launch.search', query, tags }),
    random: (query, tags) => find({ command: 'launch.random', queries: query.split(','), tags }),
    last: (offset = 1) => find({ command: 'launch.last', offset }),
  };
}
