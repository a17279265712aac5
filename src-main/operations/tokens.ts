// What is stored for tokens: mappings, playlists, permissions and their history.
import * as v from 'valibot';

import {
  MAPPING_FIELDS,
  MAPPING_MATCHES,
  type MappingDraft,
  Mappings,
  type Permission,
  Permissions,
  PlaylistFiles,
  type Token,
  TokenHistory,
  type TokenRecord,
} from '../zapscript/index.ts';
import { internalQuery, perThread, query } from './define.ts';
import { finderOf } from './playing.ts';
import { count, nothing, script, text } from './schemas.ts';

const DEFAULT_HISTORY_LENGTH = 200;

const playlistsOf = perThread((services) => new PlaylistFiles(services.home, finderOf(services)));
const mappingsOf = perThread(({ home, userData }) => new Mappings(home, userData));
const permissionsOf = perThread(({ userData }) => new Permissions(userData));
const historyOf = perThread(({ userData }) => new TokenHistory(userData));

const PermissionSchema = v.object({ kind: v.picklist(['host', 'program']), name: text });
const MappingSchema = v.object({
  id: v.optional(count),
  label: text,
  enabled: v.boolean(),
  field: v.picklist(MAPPING_FIELDS),
  match: v.picklist(MAPPING_MATCHES),
  pattern: text,
  script,
});
const PlaylistSchema = v.object({
  name: text,
  /** The name that it had, unless it is new. */
  was: v.optional(text),
  items: v.pipe(v.array(v.object({ name: text, script })), v.maxLength(20_000)),
});

export const tokenOperations = {
  readPlaylist: internalQuery(({ services }, source: string) => playlistsOf(services).read(source)),
  savedPlaylists: query({ input: nothing, run: ({ services }) => playlistsOf(services).saved() }),
  savePlaylist: query({ input: PlaylistSchema, run: ({ services }, playlist) => playlistsOf(services).save(playlist) }),
  deletePlaylist: query({ input: text, run: ({ services }, name) => playlistsOf(services).delete(name) }),

  mapToken: internalQuery(({ services }, token: Token) => mappingsOf(services).lookUp(token)),
  mappings: query({ input: nothing, run: ({ services }) => mappingsOf(services).all() }),
  /** Adds a mapping that has no id, and replaces one that has. */
  saveMapping: query({
    input: MappingSchema,
    run({ services }, { id, ...draft }) {
      if (id === undefined) mappingsOf(services).add(draft);
      else mappingsOf(services).update(id, draft);
    },
  }),
  addMapping: internalQuery(({ services }, draft: MappingDraft) => mappingsOf(services).add(draft)),
  updateMapping: internalQuery(({ services }, { id, ...changes }: Partial<MappingDraft> & { id: number }) =>
    mappingsOf(services).update(id, changes),
  ),
  deleteMapping: query({ input: count, run: ({ services }, id) => mappingsOf(services).delete(id) }),
  reloadMappings: internalQuery(({ services }) => mappingsOf(services).reload()),

  permissions: query({ input: nothing, run: ({ services }) => permissionsOf(services).all() }),
  isAllowed: internalQuery(({ services }, permission: Permission) => permissionsOf(services).has(permission)),
  allow: query({
    input: PermissionSchema,
    run: ({ services }, permission) => permissionsOf(services).allow(permission),
  }),
  forbid: query({
    input: PermissionSchema,
    run: ({ services }, permission) => permissionsOf(services).forbid(permission),
  }),

  recordToken: internalQuery(({ services }, record: TokenRecord) => historyOf(services).add(record)),
  tokenHistory: query({
    input: v.optional(count),
    run: ({ services }, length = DEFAULT_HISTORY_LENGTH) => historyOf(services).last(length),
  }),
};
