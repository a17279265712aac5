import { expect, it } from 'vitest';

import { pointAt, START, steer, viewOf } from '../../src-main/osd/index.ts';

const row = (kind, id, more = {}) => ({ kind, id, label: id, ...more });
const MENU = row('page', 'root', {
  items: [
    row('note', 'heading'),
    row('command', 'load'),
    row('command', 'secret', { isHidden: true }),
    row('command', 'locked', { isDisabled: true }),
    row('page', 'video', { items: [row('choice', 'mode', { values: ['NTSC', 'PAL', 'Dendy'], chosen: 0 })] }),
    row('page', 'empty', { items: [] }),
    row('command', 'reset'),
  ],
});
const after = (moves) => moves.split(' ').reduce(({ cursor }, move) => steer(MENU, cursor, move), { cursor: START });

it.each([
  ['down', 'video'],
  ['up', 'reset'],
  ['up down', 'load'],
  ['nextPage', 'reset'],
  ['last', 'reset'],
  ['down down first', 'load'],
  ['down previousPage', 'load'],
  ['down accept back', 'video'],
  ['down down right down accept left', 'empty'],
])('rests only on what can be used: %s', (moves, item) => {
  expect(after(moves)).toEqual({ cursor: { pages: [], item } });
});

it.each([
  ['accept', { kind: 'run', pages: [], id: 'load' }],
  ['right', undefined],
  ['left', undefined],
  ['back', { kind: 'close' }],
  ['down accept accept', { kind: 'choose', pages: ['video'], id: 'mode', chosen: 1 }],
  ['down accept left', { kind: 'choose', pages: ['video'], id: 'mode', chosen: 2 }],
])('tells its owner what to do: %s', (moves, effect) => {
  expect(after(moves).effect).toEqual(effect);
});

it('shows what is disabled but not what is hidden, and lets a mouse rest on neither', () => {
  expect(viewOf(MENU, START).items.map(({ id }) => id)).toEqual([
    'heading',
    'load',
    'locked',
    'video',
    'empty',
    'reset',
  ]);
  expect(['secret', 'locked', 'reset'].map((id) => pointAt(MENU, START, id)?.item)).toEqual([
    undefined,
    undefined,
    'reset',
  ]);
});

it('falls back when the open page is taken away', () => {
  const without = { ...MENU, items: MENU.items.filter(({ id }) => id !== 'video') };
  expect(viewOf(without, after('down accept').cursor)).toMatchObject({ pages: [], current: { id: 'load' } });
});
