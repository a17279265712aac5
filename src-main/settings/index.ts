export { type LoadedSettings, SettingsFile } from './file.ts';
export { changesSinceAgreed, sortSettingsOf } from './inbox-agreement.ts';
export { type Profile, ProfileSchema, type Settings, SettingsSchema } from './schema.ts';
export * from './sections.ts';
