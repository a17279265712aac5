// Which discs make one version of a title, and whether it has them all.
import { type DiscGroup, groupDiscs } from './disc-sets.ts';
import { discMarkOf, discOf } from './discs.ts';
import { parseName } from './parse-name.ts';
import { sharedTitle } from './titles.ts';

const numbersOf = (names: readonly string[]): number[] => [
  ...new Set(names.flatMap((name) => discOf(name)?.number ?? [])),
];

/** Whether two sets are halves of one, which a catalogue tags apart: "(Europe, Australia) (Disc 1)", "(Europe) (Disc 2)". */
function areHalves(a: readonly string[], b: readonly string[]): boolean {
  const taken = numbersOf(a);
  const added = numbersOf(b);
  if (taken.length === 0 || added.length === 0 || added.some((number) => taken.includes(number))) return false;
  const first = parseName(a[0]!);
  const second = parseName(b[0]!);
  return (
    sharedTitle(a[0]!) === sharedTitle(b[0]!) &&
    first.regions.some((region) => second.regions.includes(region)) &&
    first.languages.some(
      (language) => second.languages.includes(language) || first.regions.join() === second.regions.join(),
    ) &&
    [...first.marks].join() === [...second.marks].join()
  );
}

/** Gathers the items of one title into its versions, each with its discs in order. */
export function versionsAmong<T>(items: readonly T[], nameOf: (item: T) => string): DiscGroup<T>[] {
  const groups = groupDiscs(items, nameOf);
  if (groups.length < 2 || !items.some((item) => discOf(nameOf(item)))) return groups;
  const numberOf = (item: T): number => discOf(nameOf(item))?.number ?? 1;
  const tails = groups.filter(({ discs }) => numberOf(discs[0]!) > 1);
  const joined = new Set<DiscGroup<T>>();
  const versions = groups.map((group) => {
    if (tails.includes(group)) return group;
    const tail = tails.find(({ discs }) => areHalves(group.discs.map(nameOf), discs.map(nameOf)));
    if (!tail) return group;
    joined.add(tail);
    return { name: discOf(group.name)?.set ?? group.name, discs: [...group.discs, ...tail.discs] };
  });
  return versions.filter((version) => !joined.has(version));
}

/**
 * Whether the names of a set leave no disc out, as far as names can tell. A disc without a label in another version
 * of the same title, among `others`, shows that the game has so many.
 */
export function hasAllDiscs(names: readonly string[], others: readonly string[] = []): boolean {
  const numbers = numbersOf(names);
  if (numbers.length === 0) return true;
  const title = sharedTitle(names[0]!);
  const ofOthers = others.filter((name) => discMarkOf(name)?.after === '' && sharedTitle(name) === title);
  const totals = names.map((name) => (discOf(name)?.isSide ? 0 : (discOf(name)?.total ?? 0)));
  return names.length > 1 && numbers.length >= Math.max(...numbers, ...totals, ...numbersOf(ofOthers));
}
