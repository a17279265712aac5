import type { PhoneApi } from '../../src-preload/contract.ts';
import type { ApiServer } from '../server/index.ts';
import { type Handlers, nothing, text } from './ipc.ts';

export function phoneHandlers(api: ApiServer): Pick<Handlers, keyof PhoneApi> {
  return {
    phones: [nothing, () => api.phones.list()],
    invitePhone: [nothing, () => api.invite()],
    withdrawInvitation: [nothing, () => api.phones.paired.withdraw()],
    removePhone: [text, (id) => api.phones.remove(id)],
  };
}
