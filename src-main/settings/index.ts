export { type AddonSettings, type ListedAddon, ListedAddonSchema } from './addon-settings.ts';
export { type ApiSettings, USUAL_API_PORT } from './api.ts';
export { type LoadedSettings, SettingsFile } from './file.ts';
export { changesSinceAgreed, sortSettingsOf } from './inbox-agreement.ts';
export { type Profile, ProfileSchema, type Settings, SettingsSchema } from './schema.ts';
export type { Command, Emulators } from './emulators.ts';
export type { Connection, ReaderSettings } from './reader-settings.ts';
export { type MisterDevice, MisterDeviceSchema, type MisterSettings } from './mister-settings.ts';
