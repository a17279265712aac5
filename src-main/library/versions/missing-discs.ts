import { discOf } from '../../names/index.ts';

/** A lone disc with a higher number is an issue of a magazine. */
const MAX_LONE_DISC = 8;

/** Lists the discs that are not among these names: those up to the highest, or up to the 3 of "Disc 1 of 3". */
export function missingDiscs(names: readonly string[]): string[] {
  const discs = names.flatMap((name) => discOf(name) ?? []);
  if (discs.length < names.length || discs.length === 0) return [];
  const last = Math.max(...discs.flatMap(({ number, total = 0 }) => [number, total]));
  if (discs.length === 1 && !discs[0]!.total && last > MAX_LONE_DISC) return [];
  const word = /disc|disk|tape/i.exec(names[0]!.replace(discs[0]!.set.split(' (')[0]!, ''))?.[0].toLowerCase();
  const isSide = !word && /\bside/i.test(names[0]!);
  const nameOf = (number: number): string =>
    isSide
      ? `Side ${String.fromCharCode(64 + number)}`
      : `${(word ?? 'disc').replace(/^./, (letter) => letter.toUpperCase())} ${number}`;
  const numbers = Array.from({ length: last }, (_, at) => at + 1);
  return numbers.filter((number) => !discs.some((disc) => disc.number === number)).map(nameOf);
}
