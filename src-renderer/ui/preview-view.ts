import { type Searchable, searchable, wordsTest } from './text-search.ts';
import { type Branch, filterTree, type Leaf } from './tree.ts';

/** One tab of a preview. */
export interface PreviewPart<T = unknown> {
  name: string;
  root: Branch<T>;
}

/** Where the user is in one tree. */
export interface TreeView {
  /** The branches that the user has opened (true) or closed (false), by key. */
  opened: Map<string, boolean>;
  scrollTop: number;
}

/** Where the user is in a preview. It is kept apart from the preview, so that it lasts when that is made again. */
export interface PreviewView {
  tab: string;
  search: string;
  /** By tab. */
  trees: Map<string, TreeView>;
  /** The same for the results of the current search, so that clearing it leads back to where the user was. */
  results: Map<string, TreeView>;
}

export const newPreviewView = (): PreviewView => ({ tab: '', search: '', trees: new Map(), results: new Map() });

const namesByLeaf = new WeakMap<Leaf, Searchable[]>();

function namesOf(leaf: Leaf): Searchable[] {
  let names = namesByLeaf.get(leaf);
  if (!names) {
    // A game's name is mostly part of its file's, and then needs no search of its own.
    const aliases = leaf.aliases?.filter((alias): alias is string => !!alias && !leaf.name.includes(alias)) ?? [];
    names = [leaf.name, ...aliases].map(searchable);
    namesByLeaf.set(leaf, names);
  }
  return names;
}

/** The parts with only the files that have every word of `query` in one of their names. */
export function searchParts<T>(parts: readonly PreviewPart<T>[], query: string): readonly PreviewPart<T>[] {
  const matches = wordsTest(query);
  if (!matches) return parts;
  return parts.map(({ name, root }) => ({ name, root: filterTree(root, (leaf) => namesOf(leaf).some(matches)) }));
}
