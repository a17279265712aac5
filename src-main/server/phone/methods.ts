import * as v from 'valibot';

import { PAD_BUTTONS } from '../../launch/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { PHONE_LIMITS } from '../limits.ts';
import { SystemSchema, wholeNumber } from '../methods/common.ts';
import type { Ask } from '../methods/queries.ts';
import { type Caller, type Method, method } from '../rpc.ts';
import type { PhoneInput } from './input.ts';
import type { PhoneCalls } from './model.ts';
import type { Targets } from './targets.ts';

const MAX_HELD = 16;
const SPECIAL_KEY =
  /^(?:F[1-9]|F1[0-2]|Arrow(?:Up|Down|Left|Right)|(?:Shift|Control|Alt|Meta)Left|Page(?:Up|Down)|Escape|Tab|Enter|Space|Backspace|Insert|Delete|Home|End)$/;

const target = v.pipe(v.string(), v.maxLength(200));
const words = v.pipe(v.string(), v.maxLength(PHONE_LIMITS.typed));

/** None takes a path or a script, and none gives a path of the library. */
export function phoneMethods(
  runtime: Runtime,
  ask: Ask,
  targets: Targets,
  inputOf: (caller: Caller) => PhoneInput,
): Record<keyof PhoneCalls, Method> {
  return {
    targets: () => targets.all(),
    shelves: async () => ({ ...(await ask('systemCounts', {})), isIndexing: runtime.indexer.isBusy }),
    games: method(
      v.object({
        text: v.optional(words),
        system: v.optional(SystemSchema),
        view: v.optional(v.picklist(['favourites', 'recent'])),
        offset: v.optional(wholeNumber, 0),
      }),
      async ({ offset, ...query }): Promise<ReturnType<PhoneCalls['games']>> => {
        const tiles = await ask('tiles', { query, offset, limit: PHONE_LIMITS.page + 1 });
        const games = tiles
          .slice(0, PHONE_LIMITS.page)
          .map(({ id, title, systemName, label, favourite, offline, art }) => ({
            id,
            title,
            systemName,
            label,
            favourite,
            offline,
            cover: art && `/phone/cover/${id}?${encodeURIComponent(art.split('/').at(-1)!)}`,
          }));
        return { games, hasMore: tiles.length > games.length };
      },
    ),
    playing: method(v.object({ target }), ({ target }) => targets.get(target).playing()),
    launch: method(
      v.object({ target, id: wholeNumber, send: v.optional(v.boolean(), false) }),
      ({ target, id, send }) => targets.get(target).launch(id, send),
    ),
    stop: method(v.object({ target }), ({ target }) => targets.get(target).stop()),
    hold: method(
      v.object({
        target,
        buttons: v.pipe(v.array(v.picklist(PAD_BUTTONS)), v.maxLength(MAX_HELD)),
        keys: v.pipe(v.array(v.pipe(v.string(), v.regex(SPECIAL_KEY, 'it is no special key'))), v.maxLength(MAX_HELD)),
      }),
      ({ target, buttons, keys }, caller) => inputOf(caller).hold(() => targets.get(target).controls(), buttons, keys),
    ),
    type: method(
      v.object({ target, erase: v.pipe(wholeNumber, v.maxValue(PHONE_LIMITS.typed)), text: words }),
      ({ target, erase, text }, caller) => inputOf(caller).type(() => targets.get(target).controls(), erase, text),
    ),
  };
}
