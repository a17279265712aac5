/** A file in a preview. `item` is whatever the caller made it from. */
export interface Leaf<T = unknown> {
  name: string;
  size: number;
  /** How many files it stands for, if more than one. */
  files?: number;
  /** A second line of text. */
  detail?: string;
  path?: string;
  /** What will happen to it. */
  tag?: string;
  isTagAlarming?: boolean;
  /** Other names that a search finds it by, such as its game's. */
  aliases?: (string | undefined)[];
  item?: T;
}

/** A folder, or a group of files. */
export interface Branch<T = unknown> {
  name: string;
  /** Its path from the root, which is the same in the next preview. */
  key: string;
  files: number;
  size: number;
  branches: Branch<T>[];
  leaves: Leaf<T>[];
}

export type TreeRow<T = unknown> = { depth: number } & ({ branch: Branch<T> } | { leaf: Leaf<T> });

const emptyBranch = <T>(name: string, key: string): Branch<T> => ({
  name,
  key,
  files: 0,
  size: 0,
  branches: [],
  leaves: [],
});

/** Builds a tree, with each item in the folders that `place` gives it. */
export function grow<I, T>(items: readonly I[], place: (item: I) => [folders: string[], leaf: Leaf<T>]): Branch<T> {
  const root = emptyBranch<T>('', '');
  const byKey = new Map<string, Branch<T>>();
  for (const item of items) {
    const [folders, leaf] = place(item);
    let at = root;
    root.files += leaf.files ?? 1;
    root.size += leaf.size;
    for (const name of folders) {
      const key = `${at.key}\0${name}`;
      let branch = byKey.get(key);
      if (!branch) {
        branch = emptyBranch(name, key);
        byKey.set(key, branch);
        at.branches.push(branch);
      }
      branch.files += leaf.files ?? 1;
      branch.size += leaf.size;
      at = branch;
    }
    at.leaves.push(leaf);
  }
  return root;
}

export function foldersOf(path: string, root = ''): string[] {
  return (path.startsWith(root) ? path.slice(root.length) : path).split(/[\\/]/).filter(Boolean).slice(0, -1);
}

const inOrder = new Intl.Collator('en', { numeric: true }).compare;
const sorted = new WeakSet<Branch>();

/** Sorts a branch's children by name, the first time that they are needed. */
function sortOnce(branch: Branch): void {
  if (sorted.has(branch)) return;
  for (const children of [branch.branches, branch.leaves]) children.sort((a, b) => inOrder(a.name, b.name));
  sorted.add(branch);
}

/** The rows to be seen with some branches open: folders first, then by name. */
export function visibleRows<T>(root: Branch<T>, isOpen: (branch: Branch<T>) => boolean): TreeRow<T>[] {
  const rows: TreeRow<T>[] = [];
  function addRows(parent: Branch<T>, depth: number): void {
    sortOnce(parent);
    for (const branch of parent.branches) {
      rows.push({ branch, depth });
      if (isOpen(branch)) addRows(branch, depth + 1);
    }
    for (const leaf of parent.leaves) rows.push({ leaf, depth });
  }
  addRows(root, 0);
  return rows;
}

/** A copy of a tree with only the leaves that pass, and the branches that hold any. */
export function filterTree<T>(branch: Branch<T>, passes: (leaf: Leaf<T>) => boolean): Branch<T> {
  sortOnce(branch);
  const branches = branch.branches.map((child) => filterTree(child, passes)).filter(({ files }) => files > 0);
  const leaves = branch.leaves.filter(passes);
  const children = [...branches, ...leaves];
  const files = children.reduce((sum, child) => sum + (child.files ?? 1), 0);
  const size = children.reduce((sum, child) => sum + child.size, 0);
  const filtered = { name: branch.name, key: branch.key, files, size, branches, leaves };
  sorted.add(filtered);
  return filtered;
}
