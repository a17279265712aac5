import * as v from 'valibot';

import type { Runtime } from '../../runtime/index.ts';
import { MAPPING_FIELDS, MAPPING_MATCHES } from '../../zapscript/index.ts';
import { method, type Methods } from '../rpc.ts';
import { text, timeOf, wholeNumber } from './common.ts';

/** The list gives an ID as text and the other methods take a number, so either will do. */
const id = v.union([wholeNumber, v.pipe(v.string(), v.regex(/^\d{1,15}$/), v.transform(Number))]);

const FIELDS = {
  label: text,
  enabled: v.boolean(),
  type: v.picklist(MAPPING_FIELDS),
  match: v.picklist(MAPPING_MATCHES),
  pattern: text,
  override: v.string(),
};

export function mappingMethods({ call }: Runtime): Methods {
  return {
    mappings: async () => ({
      mappings: (await call('mappings', undefined)).stored.map(({ id, added, field, script, ...rest }) => ({
        ...rest,
        id: String(id),
        added: timeOf(added),
        type: field,
        override: script,
      })),
    }),
    'mappings.new': method(
      v.object({ ...FIELDS, label: v.optional(text, ''), enabled: v.optional(v.boolean(), true) }),
      async ({ type, override, ...rest }) => {
        await call('addMapping', { ...rest, field: type, script: override });
        return {};
      },
    ),
    'mappings.update': method(v.object({ ...v.partial(v.object(FIELDS)).entries, id }), ({ type, override, ...rest }) =>
      call('updateMapping', { ...rest, field: type, script: override }),
    ),
    'mappings.delete': method(v.object({ id }), ({ id }) => call('deleteMapping', id)),
    'mappings.reload': () => call('reloadMappings', undefined),
  };
}
