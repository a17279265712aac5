export interface Branch {
  name: string;
  /** A second line of text. */
  detail?: string;
  path?: string;
  /** What will happen to a file. */
  tag?: string;
  files: number;
  size: number;
  children?: Map<string, Branch>;
}

export interface TreeRow {
  branch: Branch;
  depth: number;
}

type Leaf = Omit<Branch, 'files' | 'children'>;

export function grow<T>(items: readonly T[], place: (item: T) => [folders: string[], leaf: Leaf]): Branch {
  const root: Branch = { name: '', files: 0, size: 0, children: new Map() };
  for (const item of items) {
    const [folders, leaf] = place(item);
    let at = root;
    for (const name of [...folders, undefined]) {
      at.files++;
      at.size += leaf.size;
      if (name === undefined) break;
      if (!at.children!.has(name)) at.children!.set(name, { name, files: 0, size: 0, children: new Map() });
      at = at.children!.get(name)!;
    }
    at.children!.set(`\0${at.files}`, { ...leaf, files: 1 });
  }
  return root;
}

export function foldersOf(path: string, root = ''): string[] {
  return (path.startsWith(root) ? path.slice(root.length) : path).split(/[\\/]/).filter(Boolean).slice(0, -1);
}

const inOrder = new Intl.Collator('en', { numeric: true }).compare;
const sorted = new WeakMap<Branch, Branch[]>();

/** The rows to be seen with these branches open: folders first, then by name. */
export function visibleRows(branch: Branch, open: ReadonlySet<Branch>, depth = 0): TreeRow[] {
  if (!sorted.has(branch)) {
    sorted.set(
      branch,
      [...branch.children!.values()].sort(
        (a, b) => Number(!a.children) - Number(!b.children) || inOrder(a.name, b.name),
      ),
    );
  }
  return sorted
    .get(branch)!
    .flatMap((child) => [{ branch: child, depth }, ...(open.has(child) ? visibleRows(child, open, depth + 1) : [])]);
}
