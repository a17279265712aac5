import type { Choice, Command, Item, Page } from '../../src-main/osd/index.ts';
import type { Settings, Slot, SlotInfo } from '../../src-preload/contract.ts';
import type { CoreOption } from './core/options.ts';
import { isFull, NUMBERED_SLOTS, slotId } from './slots.ts';

/** For each choice, its values and their names. */
// prettier-ignore
export const CHOICES = {
  aspect: [['original', 'Original'], ['square', 'Square pixels'], ['4:3', '4:3'], ['fill', 'Fill the screen']],
  integerScale: [[false, 'Off'], [true, 'On']],
  scanlines: [['off', 'Off'], ['light', 'Light'], ['strong', 'Strong']],
  speed: [[1, 'Off'], [2, '2×'], [4, '4×'], [8, '8×']],
} as const;

export interface MenuFacts {
  title: string;
  slots: SlotInfo[];
  look: Settings['player'];
  speed: number;
  options: CoreOption[];
}

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const command = (id: string, label: string): Command => ({ kind: 'command', id, label });
export const page = (id: string, label: string, items: Item[]): Page => ({ kind: 'page', id, label, items });
export const gap = (id: string): Item => ({ kind: 'note', id, label: '' });

function choice(id: keyof typeof CHOICES, label: string, value: unknown): Choice {
  const pairs: readonly (readonly [unknown, string])[] = CHOICES[id];
  const values = pairs.map(([, name]) => name);
  return { kind: 'choice', id, label, values, chosen: pairs.findIndex(([each]) => each === value) };
}

function slotItem(slot: Slot, label: string, slots: SlotInfo[], mustBeFull: boolean): Command {
  const saved = slots.find((each) => each.slot === slot);
  const detail = saved ? WHEN.format(saved.savedAt) : 'Empty';
  return { ...command(slotId(slot), label), detail, isDisabled: mustBeFull && !saved };
}

function optionItem({ key, label, values, value }: CoreOption): Choice {
  const names = values.map(
    (name) => ({ enabled: 'On', disabled: 'Off', ON: 'On', OFF: 'Off', auto: 'Auto' })[name] ?? name,
  );
  return { kind: 'choice', id: key, label, values: names, chosen: Math.max(values.indexOf(value), 0) };
}

export function statePages(slots: SlotInfo[]): Page[] {
  const slotItems = (mustBeFull: boolean): Item[] =>
    NUMBERED_SLOTS.map((slot) => slotItem(slot, `Slot ${slot}`, slots, mustBeFull));
  const quick = {
    ...slotItem('quick', 'Quick slot', slots, true),
    isHidden: !isFull(slots, 'quick'),
  };
  return [
    page('save', 'Save state', slotItems(false)),
    // The cursor stops here even with no states, so that keys sent blind always reach the same item.
    page('load', 'Load state', [...slotItems(true), quick]),
  ];
}

export function pauseMenu({ title, slots, look, speed, options }: MenuFacts): Page {
  return page('pause', title, [
    command('resume', 'Resume'),
    ...statePages(slots),
    gap('first-gap'),
    page('picture', 'Picture', [
      choice('aspect', 'Aspect', look.aspect),
      choice('integerScale', 'Integer scale', look.integerScale),
      choice('scanlines', 'Scanlines', look.scanlines),
    ]),
    {
      ...page('options', 'Core options', [
        { kind: 'note', id: 'note', label: 'For all games on this core. Some apply at the next start.' },
        ...options.map(optionItem),
      ]),
      isDisabled: options.length === 0,
    },
    choice('speed', 'Fast-forward', speed),
    command('screenshot', 'Take a screenshot'),
    gap('second-gap'),
    command('reset', 'Reset'),
    command('quit', 'Quit'),
  ]);
}

export function resumeOffer({ title, slots }: MenuFacts): Page {
  return page('offer', title, [
    slotItem('resume', 'Resume where you left off', slots, true),
    command('resume', 'Start afresh'),
    command('quit', 'Quit'),
  ]);
}

export function failureNotice(title: string, cause: string): Page {
  return page('failure', `${title} cannot be played`, [
    { kind: 'note', id: 'cause', label: cause },
    command('quit', 'Back to the library'),
  ]);
}
