import path from 'node:path';

import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import { LISTING_SORTS, type ListedFolder, typeOfTag } from '../../library/index.ts';
import type { Media } from '../../operations/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { SYSTEMS } from '../../systems/index.ts';
import { method, type Methods } from '../rpc.ts';
import { pageSize, SystemSchema, systemShape, SystemsSchema, text, wholeNumber } from './common.ts';
import { cursorAt, CursorSchema, pagination, placeOf } from './cursors.ts';
import type { Ask } from './queries.ts';
import { systemsOf } from './settings.ts';

const PICTURE_SIZES = [32, 64, 128, 256, 512, 768];
const COVER_TYPES = ['boxart', 'image', 'thumbnail'];
const SCREENSHOT_TYPES = ['screenshot', 'image', 'thumbnail'];

const PositionSchema = v.tuple([v.string(), v.string(), v.string(), v.number()]);
const TagsSchema = v.optional(v.array(v.string()), []);
const FolderSchema = v.pipe(
  v.optional(text, ''),
  v.transform((given) => (given ? (path.isAbsolute(given) ? path.resolve(given) : given) : undefined)),
);
const SCOPE = {
  systems: SystemsSchema,
  tags: TagsSchema,
  sort: v.pipe(
    v.optional(v.picklist(['', ...LISTING_SORTS]), ''),
    v.transform((sort) => sort || 'name-asc'),
  ),
};
const PAGING = {
  letter: v.pipe(
    v.optional(text, ''),
    v.toUpperCase(),
    v.regex(/^(?:[A-Z#]|0-9|)$/, 'it must be A to Z, "0-9" or "#"'),
  ),
  maxResults: pageSize(100, 1000),
  cursor: CursorSchema,
};

const tagShape = (tag: string): object => ({ type: typeOfTag(tag), tag: tag.slice(tag.indexOf(':') + 1) });

const mediaShape = ({ id, title, path, relativePath, hasCover, script, tags, ownTags }: Media): object => ({
  mediaId: id,
  name: title,
  path,
  relativePath,
  hasCover,
  zapScript: script,
  tags: tags.map(tagShape),
  disambiguatingTags: ownTags.length > 0 ? ownTags.map(tagShape) : undefined,
});

const folderShape = (type: string, { path: folder, games, systems }: ListedFolder): object => ({
  name: path.basename(folder) || folder,
  path: folder,
  type,
  fileCount: games,
  hasCover: false,
  systemId: systems.length === 1 ? systems[0] : undefined,
  systemIds: systems,
});

const byName = (a: ListedFolder, b: ListedFolder): number => (a.path.toLowerCase() < b.path.toLowerCase() ? -1 : 1);

export function searchMethods(runtime: Runtime, ask: Ask): Methods {
  return {
    'media.search': method(
      v.object({ query: v.optional(text, ''), pathPrefix: FolderSchema, ...SCOPE, ...PAGING }),
      async ({ query: text, pathPrefix: folder, systems, tags, letter, sort, maxResults, cursor }) => {
        const query = { text, folder, isDeep: true, systems, tags, letter, sort };
        const after = placeOf(cursor, query, PositionSchema);
        const { games, next } = await ask('mediaPage', { query, after, limit: maxResults });
        return {
          results: games.map((game) => ({ ...mediaShape(game), system: systemShape(game.system) })),
          total: games.length,
          pagination: pagination(next, query, maxResults),
        };
      },
    ),

    'media.browse': method(
      v.object({ path: FolderSchema, ...SCOPE, ...PAGING }),
      async ({ path: folder, systems, tags, letter, sort, maxResults, cursor }) => {
        if (folder === undefined) {
          const roots = await ask('mediaFolders', { systems });
          return { path: '', entries: roots.map((root) => folderShape('root', root)), totalFiles: 0 };
        }
        const query = { folder, systems, tags, letter, sort };
        const after = placeOf(cursor, query, PositionSchema);
        const folders = after ? [] : (await ask('mediaFolders', query)).sort(byName);
        const { games, next } = await ask('mediaPage', { query, after, limit: maxResults });
        return {
          path: folder,
          entries: [
            ...(sort.endsWith('desc') ? folders.reverse() : folders).map((one) => folderShape('directory', one)),
            ...games.map((game) => ({ ...mediaShape(game), type: 'media', systemId: game.system })),
          ],
          totalFiles: await ask('mediaCount', query),
          pagination: games.length > 0 ? pagination(next, query, maxResults) : undefined,
        };
      },
    ),

    'media.browse.index': method(
      v.object({ path: FolderSchema, ...SCOPE }),
      async ({ path: folder, systems, tags, sort }) => {
        if (folder === undefined) return { scheme: 'none', totalFiles: 0, groups: [] };
        const query = { folder, systems, tags, letter: '', sort };
        if (!sort.startsWith('name')) return { scheme: 'none', totalFiles: await ask('mediaCount', query), groups: [] };
        const groups = (await ask('mediaLetters', query)).map(({ letter, count, offset, after }) => ({
          key: letter,
          label: letter,
          count,
          offset,
          cursor: offset === 0 ? '' : cursorAt(after, query),
        }));
        return { scheme: 'latin', totalFiles: groups.reduce((sum, { count }) => sum + count, 0), groups };
      },
    ),

    'media.tags': method(v.object({ systems: SystemsSchema }), async ({ systems }) => ({
      tags: (await ask('mediaTags', systems)).sort((a, b) => typeOfTag(a).localeCompare(typeOfTag(b))).map(tagShape),
    })),

    'media.lookup': method(v.object({ system: SystemSchema, name: v.pipe(text, v.nonEmpty()) }), async (wanted) => {
      const game = await ask('mediaLookup', wanted);
      return {
        match: game ? { ...mediaShape(game), system: systemShape(game.system), confidence: game.confidence } : null,
      };
    }),

    'media.image': method(
      v.object({
        mediaId: v.optional(wholeNumber),
        system: v.optional(SystemSchema),
        path: v.optional(text),
        imageTypes: v.optional(v.pipe(v.array(text), v.maxLength(50)), []),
        maxSize: v.optional(v.number(), 0),
      }),
      async ({ mediaId, system, path: file, imageTypes, maxSize }) => {
        if (mediaId === undefined ? !system || !file : system || file)
          throw new UserError('media.image takes either a mediaId, or a system and a path.');
        const id = mediaId ?? (await ask('mediaAt', file!))?.id;
        if (id === undefined) throw new UserError(`${file} is not in the library.`);
        const longest = maxSize > 0 ? PICTURE_SIZES.find((size) => size >= maxSize) : undefined;
        const picture = await ask('mediaPicture', { id, longest });
        const fitting = picture?.isScreenshot ? SCREENSHOT_TYPES : COVER_TYPES;
        const type = imageTypes.length > 0 ? imageTypes.find((one) => fitting.includes(one)) : fitting[0];
        if (!picture || !type)
          throw new UserError(`That game has no ${picture ? imageTypes.join(' or ') : 'picture'}.`);
        const typeTag = `property:image-${type}`;
        return { delivery: 'inline', contentType: 'image/webp', extension: 'webp', data: picture.base64, typeTag };
      },
    ),

    systems: method(v.object({ all: v.optional(v.boolean(), false), tags: TagsSchema }), async ({ all, tags }) => {
      const counts = await ask('mediaSystems', tags);
      const playable =
        tags.length > 0 ? [] : all ? SYSTEMS.map(({ id }) => id) : (await runtime.launchers()).flatMap(systemsOf);
      const ids = [...new Set([...counts.keys(), ...playable])].sort();
      return { systems: ids.map((id) => ({ ...systemShape(id), mediaCount: counts.get(id) ?? 0 })) };
    }),
  };
}
