import * as v from 'valibot';

import {
  AddonsSchema,
  ApiSchema,
  BoardSchema,
  CardScriptsSchema,
  EmulatorsSchema,
  MisterSchema,
  PlayerSchema,
  ReadersSchema,
  text,
} from './sections.ts';

// Objects are loose, so that a release which does not know a key still writes it back.

const OptionValue = v.union([v.boolean(), v.number(), v.string(), v.pipe(v.array(v.string()), v.maxLength(10_000))]);

/** What decides a sort. */
const SORT_FIELDS = {
  /** The output is this folder, and then this template. */
  folder: text(),
  template: text(),
  /** The sorter's options that differ from their defaults, and its `verbs`. */
  options: v.optional(v.record(v.string(), OptionValue), {}),
};

export const ProfileSchema = v.looseObject({
  name: v.pipe(v.string(), v.nonEmpty(), v.maxLength(100)),
  ...SORT_FIELDS,
  /** Sort whenever the inputs change, while the app is open. */
  watch: v.optional(v.boolean(), false),
  /** What the user agreed to have watched. The inbox is paused while the profile differs from it. */
  agreed: v.optional(v.looseObject(SORT_FIELDS)),
});

const SETTINGS_VERSION = 1;

export const SettingsSchema = v.looseObject({
  version: v.optional(
    v.pipe(v.number(), v.maxValue(SETTINGS_VERSION, 'it was written by a newer Cartwright')),
    SETTINGS_VERSION,
  ),
  welcomed: v.optional(v.boolean(), false),
  /** The name of the profile that the Sort screen shows. */
  profile: text(),
  datSource: text('https://raw.githubusercontent.com/libretro/libretro-database/master'),
  cloneListSource: text('https://raw.githubusercontent.com/unexpectedpanda/retool-clonelists-metadata/main'),
  artworkSource: text('https://thumbnails.libretro.com'),
  /** Which version of a title stands for it in the library. */
  preferredRegions: v.optional(v.array(v.string()), ['USA', 'WORLD', 'EUR', 'JPN']),
  fullScreen: v.optional(v.boolean(), false),
  /** By the name that a pad gives itself: for each button, what on the pad is meant. */
  pads: v.optional(v.record(v.string(), v.record(v.string(), v.string())), {}),
  emulators: v.optional(EmulatorsSchema, {}),
  player: v.optional(PlayerSchema, {}),
  board: v.optional(BoardSchema, {}),
  cardScripts: v.optional(CardScriptsSchema, {}),
  readers: v.optional(ReadersSchema, {}),
  mister: v.optional(MisterSchema, {}),
  api: v.optional(ApiSchema, {}),
  addons: v.optional(AddonsSchema, {}),
  profiles: v.optional(v.pipe(v.array(ProfileSchema), v.maxLength(1000)), []),
});

export type Profile = v.InferOutput<typeof ProfileSchema>;
export type SortSettings = Pick<Profile, keyof typeof SORT_FIELDS>;
export type Settings = v.InferOutput<typeof SettingsSchema>;
