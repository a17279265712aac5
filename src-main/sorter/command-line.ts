import { type FlagName, FLAGS, type SortOptions, spellFlag } from './flags.ts';
import { changedOptions } from './options.ts';

export function quote(word: string, windows: boolean): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  // PowerShell and POSIX shells both leave single-quoted text alone; they differ in how a quote gets inside.
  return windows ? `'${word.replace(/['‘’]/g, '$&$&')}'` : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The command that does what these options do, for a POSIX shell or PowerShell. */
export function commandLine(options: SortOptions, windows = process.platform === 'win32'): string {
  const changed = Object.entries(changedOptions(options));
  const order = (name: string): number => ['output', 'input', 'dat'].indexOf(name);
  const words = changed
    .sort(([a], [b]) => order(b) - order(a))
    .flatMap(([name, value]) => {
      if (value === true) return spellFlag(name);
      const values = FLAGS[name as FlagName].type === 'list' ? [String(value)] : [value].flat().map(String);
      return values.map((one) => `${spellFlag(name)}${one.startsWith('-') ? '=' : ' '}${quote(one, windows)}`);
    });
  return ['cartwright', ...options.verbs, ...words].join(' ');
}
