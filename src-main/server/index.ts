export { MARK_HEADER, readAddress } from './address.ts';
export { ApiServer, type ApiStatus } from './server.ts';
export { readerShape } from './methods/readers.ts';
export type * from './phone/model.ts';
export { Phones } from './phone/phones.ts';
