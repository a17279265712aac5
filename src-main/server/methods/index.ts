import manifest from '../../../package.json' with { type: 'json' };
import { PLATFORM, type Runtime } from '../../runtime/index.ts';
import type { Methods } from '../rpc.ts';
import type { Notify } from './common.ts';
import { oneAtATime } from './queries.ts';
import { historyMethods } from './history.ts';
import { inputMethods } from './input.ts';
import { mappingMethods } from './mappings.ts';
import { mediaMethods } from './media.ts';
import { pickerMethods } from './pickers.ts';
import { pressMethods } from './presses.ts';
import { readerMethods } from './readers.ts';
import { searchMethods } from './search.ts';
import { settingsMethods } from './settings.ts';
import { tokenMethods } from './tokens.ts';

/** Every method. Each group also sends the notifications about its subject. */
export function methodsFor(runtime: Runtime, notify: Notify): Methods {
  const ask = oneAtATime(runtime);
  return {
    version: () => ({ platform: PLATFORM, version: manifest.version }),
    health: () => ({ status: 'ok' }),
    ...tokenMethods(runtime, notify),
    ...mediaMethods(runtime, ask, notify),
    ...searchMethods(runtime, ask),
    ...historyMethods(runtime, ask),
    ...pickerMethods(runtime, notify),
    ...inputMethods(runtime),
    ...pressMethods(runtime),
    ...mappingMethods(runtime),
    ...readerMethods(runtime, notify),
    ...settingsMethods(runtime),
  };
}
