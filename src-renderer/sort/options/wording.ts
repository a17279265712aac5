import type { Profile, Verb } from '../../../src-preload/contract.ts';

export type Options = Profile['options'];

/** What must hold for an option to have an effect. */
export interface Need {
  /** Says so to the user. */
  text: string;
  isMet(options: Options): boolean;
}

/** How the window words one of the sorter's options, or a verb that is shown as a switch. */
export interface Wording {
  label: string;
  hint?: string;
  /** For each value that it can have, in the order to show them. */
  choices?: Record<string, string>;
  /** Shown in its empty field. */
  placeholder?: string;
  /** What its Choose button asks for; by default, folders. */
  picks?: 'file' | 'nothing';
  needs?: Need;
}

/** Options that serve one aim of the user's. */
export interface OptionGroup {
  title: string;
  text: string;
  options: Record<string, Wording>;
}

export const hasVerb = ({ verbs = [] }: Options, verb: Verb): boolean => [verbs].flat().includes(verb);

export const needsVerb = (verb: Verb, text: string): Need => ({ text, isMet: (options) => hasVerb(options, verb) });

/** Met when that other option is switched on, or has something in it. */
export const needsOption = (name: string, text: string): Need => ({
  text,
  isMet: (options) => !!options[name] && String(options[name]) !== '',
});

export const NEEDS_DATS = needsOption('dat', 'Only with DATs.');
export const NEEDS_MOVE = needsVerb('move', 'Only when your originals are moved.');
export const NEEDS_COPY_OR_MOVE: Need = {
  text: 'Only when your originals are copied or moved.',
  isMet: (options) => !hasVerb(options, 'link'),
};
