import { folded } from '../../files/index.ts';
import { partsOf, quoteSafely } from './names.ts';

export const MAX_ENTRIES = 10_000;
export const MAX_UNPACKED_BYTES = 2 ** 30;
const MAX_LINK_HOPS = 32;

export interface Unpacked {
  /** On this machine, under a name that the archive had no say in. */
  file: string;
  size: number;
  crc: number;
  md5: string;
  isProgram: boolean;
  /** For a copy that stands for a link: where in the add-on the link led. */
  original?: string;
}

/** An add-on's folder, by paths from its top. It has no links, since a card in a reader can hold none. */
export interface Contents {
  files: Map<string, Unpacked>;
  folders: Set<string>;
}

type Node = { kind: 'file'; file: Unpacked } | { kind: 'link'; target: string } | Folder;
type Folder = { kind: 'folder'; children: Map<string, { name: string; node: Node }> };

const newFolder = (): Folder => ({ kind: 'folder', children: new Map() });
const tooMany = (): Error => new Error(`refused: it has more than ${MAX_ENTRIES.toLocaleString('en')} entries`);

/** Collects an archive's entries in memory, so that nothing in it can act on a disk. */
export class Tree {
  readonly #top = newFolder();
  #count = 0;

  addFolder(parts: string[]): void {
    this.#add(parts, newFolder());
  }

  addFile(parts: string[], file: Unpacked): void {
    this.#add(parts, { kind: 'file', file });
  }

  addLink(parts: string[], target: string): void {
    this.#add(parts, { kind: 'link', target });
  }

  addHardLink(parts: string[], target: string[]): void {
    const node = this.#find([], target.join('/'), parts.join('/'))?.node;
    if (node?.kind !== 'file')
      throw new Error(`refused: ${quoteSafely(parts.join('/'))} is a hard link to no file of its own`);
    this.#add(parts, node);
  }

  /** Lists the files and folders. Links become copies, and one that leads nowhere is left out. */
  contents(): Contents {
    const contents: Contents = { files: new Map(), folders: new Set() };
    let count = 0;
    let size = 0;
    const walk = (folder: Folder, real: string[], prefix: string, above: Folder[]): void => {
      for (const { name, node } of folder.children.values()) {
        const path = prefix + name;
        if (++count > MAX_ENTRIES) throw tooMany();
        partsOf(path);
        const found = node.kind === 'link' ? this.#find(real, node.target, path) : { node, parts: [...real, name] };
        if (found?.node.kind === 'file') {
          const original = found.parts.join('/');
          contents.files.set(path, { ...found.node.file, ...(original !== path && { original }) });
          if ((size += found.node.file.size) > MAX_UNPACKED_BYTES) throw new Error('refused: it unpacks to over 1 GB');
        } else if (found?.node.kind === 'folder') {
          if (above.includes(found.node))
            throw new Error(`refused: the link ${quoteSafely(path)} leads back to itself`);
          contents.folders.add(path);
          walk(found.node, found.parts, `${path}/`, [...above, found.node]);
        }
      }
    };
    walk(this.#top, [], '', [this.#top]);
    return contents;
  }

  #add(parts: string[], added: Node): void {
    const refusal = (why: string): Error => new Error(`refused: ${quoteSafely(parts.join('/'))} ${why}`);
    if (parts.length === 0 && added.kind !== 'folder') throw refusal('is not a name');
    let folder = this.#top;
    for (const [at, name] of parts.entries()) {
      const node = at === parts.length - 1 ? added : newFolder();
      const there = folder.children.get(folded(name));
      if (!there && ++this.#count > MAX_ENTRIES) throw tooMany();
      if (there && there.name !== name) throw refusal(`would take the name of ${quoteSafely(there.name)} on a card`);
      if (there && there.node.kind !== node.kind)
        throw refusal(`goes through or over the ${there.node.kind} ${quoteSafely(name)}`);
      // As in tar, the later of two files with one name counts.
      const kept = there?.node.kind === 'folder' ? there.node : node;
      folder.children.set(folded(name), { name, node: kept });
      if (kept.kind === 'folder') folder = kept;
    }
  }

  /** Resolves a link name by name, as a kernel does, because `..` after a link is not where the text says. */
  #find(from: string[], target: string, link: string): { node: Node; parts: string[] } | undefined {
    const outside = (): Error => new Error(`refused: the link ${quoteSafely(link)} leads outside its folder`);
    const parts: string[] = [];
    const nodes: (Node | undefined)[] = [this.#top];
    const ahead = [...from, ...target.split('/')].reverse();
    if (target.startsWith('/')) throw outside();
    for (let hops = 0; ahead.length > 0;) {
      const name = ahead.pop()!;
      if (name === '' || name === '.') continue;
      if (name === '..') {
        if (parts.pop() === undefined) throw outside();
        nodes.pop();
        continue;
      }
      const folder = nodes.at(-1);
      const child = folder?.kind === 'folder' ? folder.children.get(folded(name)) : undefined;
      if (child?.node.kind === 'link') {
        if (++hops > MAX_LINK_HOPS) throw new Error(`refused: the link ${quoteSafely(link)} leads back to itself`);
        if (child.node.target.startsWith('/')) throw outside();
        ahead.push(...child.node.target.split('/').reverse());
      } else {
        parts.push(child?.name ?? name);
        nodes.push(child?.node);
      }
    }
    const node = nodes.at(-1);
    return node && { node, parts };
  }
}
