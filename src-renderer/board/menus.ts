import type { Item, Page } from '../../src-main/osd/index.ts';
import type { BoardFacts, SlotInfo } from '../../src-preload/contract.ts';
import { command, gap, page, statePages } from '../player/menus.ts';

/** Our items' ids begin with this, so that no core's can be taken for one. */
export const OURS = 'board:';

interface MenuFacts {
  title: string;
  facts: BoardFacts;
  slots: SlotInfo[];
  isPaused: boolean;
  isDebugging: boolean;
}

const ours = (...items: Item[]): Item[] => items.map((item) => ({ ...item, id: OURS + item.id }));
const note = (id: string, label: string): Item => ({ kind: 'note', id, label });

export function boardMenu({ title, facts, slots, isPaused, isDebugging }: MenuFacts): Page {
  const { lesson, about, menu, address } = facts;
  const paragraphs = (about ?? `It runs on ${lesson.name}.`).split('\n');
  return page('board', title, [
    ...ours(command('resume', isPaused ? 'Resume' : 'Back to the board')),
    ...menu.items,
    ...ours(
      { ...command('song', 'Play a song'), isHidden: !facts.playsSongs },
      { ...command('browse', 'Open in browser'), detail: address, isHidden: !address },
      gap('first-gap'),
      page(
        'about',
        'About',
        paragraphs.map((text, at) => note(`about-${at}`, text)),
      ),
      page('states', 'Save states', [...statePages(slots), command('screenshot', 'Take a screenshot')]),
      { ...command('debug', isDebugging ? 'Hide the debug panel' : 'Debug'), isHidden: facts.isRelease },
      { ...command('reset', 'Reset'), isHidden: menu.items.some(({ label }) => label === 'Reset') },
      command('quit', 'Quit'),
    ),
  ]);
}
