// The tables of settings.toml, each with its defaults. schema.ts puts them together.

import * as v from 'valibot';

/** Long enough for any path. */
const Text = v.pipe(v.string(), v.maxLength(4096));

export const text = (initial = ''): v.OptionalSchema<v.GenericSchema<string>, string> => v.optional(Text, initial);

export const USUAL_API_PORT = 7497;

/** The Zaparoo-compatible API. */
export const ApiSchema = v.looseObject({
  enabled: v.optional(v.boolean(), true),
  port: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(65535)), USUAL_API_PORT),
  /** Listen on the local network too, for those who have the key. */
  lan: v.optional(v.boolean(), false),
  /** Listen on the local network too, for paired phones. That opens nothing but /phone/. */
  phones: v.optional(v.boolean(), false),
  key: v.optional(v.pipe(v.string(), v.maxLength(200)), ''),
});

export type ApiSettings = v.InferOutput<typeof ApiSchema>;

/** The emulated board's settings. Each core's own options are kept by the board. */
export const BoardSchema = v.looseObject({
  /** No debug keys, overlay or panel. */
  release: v.optional(v.boolean(), false),
  /** Whether a ROM is loaded again when its file changes. */
  reload: v.optional(v.boolean(), true),
  /** The lesson that a ROM runs on, by its path: its contents change with every build. */
  lessons: v.optional(v.record(Text, v.pipe(v.string(), v.maxLength(20))), {}),
});

const partitions = v.optional(v.looseObject({ system: text(), user: text() }), {});

/** The folders that a card script sees. An empty one is not set. */
export const CardScriptsSchema = v.looseObject({
  /** The card last chosen in the app. */
  card: text(),
  sysmmc: partitions,
  emummc: partitions,
});

/** A program and its arguments. There is no shell, so nothing in a game's name can be taken for a command. */
const CommandSchema = v.looseObject({
  name: Text,
  program: Text,
  arguments: v.optional(v.array(Text), ['{path}']),
});

export const EmulatorsSchema = v.looseObject({
  /** RetroArch's executable, where it is not found by itself. */
  retroarch: text(),
  commands: v.optional(v.array(CommandSchema), []),
  /** The chosen launcher's id, by system and by game key. */
  systems: v.optional(v.record(Text, Text), {}),
  games: v.optional(v.record(Text, Text), {}),
});

export type Command = v.InferOutput<typeof CommandSchema>;
export type Emulators = v.InferOutput<typeof EmulatorsSchema>;

/** A MiSTer on the network, or with `card`, the folder where its card is mounted. It holds no password. */
export const MisterDeviceSchema = v.looseObject({
  id: v.pipe(v.string(), v.regex(/^[\w-]{1,64}$/, 'an id has only letters, digits and dashes')),
  name: v.pipe(v.string(), v.nonEmpty(), v.maxLength(100)),
  host: text(),
  port: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(65535)), 22),
  user: text('root'),
  keyFile: text(),
  /** The folder of the host that stands for the MiSTer's `/`. */
  root: text(),
  card: text(),
});

export const MisterSchema = v.looseObject({
  /** The id of the device that is meant when none is named. */
  chosen: text(),
  devices: v.optional(v.pipe(v.array(MisterDeviceSchema), v.maxLength(100)), []),
});

export type MisterDevice = v.InferOutput<typeof MisterDeviceSchema>;
export type MisterSettings = v.InferOutput<typeof MisterSchema>;

const word = v.pipe(v.string(), v.maxLength(200));

/** The built-in player's settings. */
export const PlayerSchema = v.looseObject({
  aspect: v.optional(v.picklist(['original', 'square', '4:3', 'fill']), 'original'),
  integerScale: v.optional(v.boolean(), false),
  scanlines: v.optional(v.picklist(['off', 'light', 'strong']), 'off'),
  /** For each core, the options that the user has set. */
  coreOptions: v.optional(v.record(word, v.record(word, word)), {}),
});

/** A reader that cannot be found by itself. The drivers have Zaparoo's names. */
const ConnectionSchema = v.looseObject({
  driver: v.picklist(['pn532', 'simpleserial', 'rs232barcode', 'file']),
  path: v.pipe(v.string(), v.nonEmpty(), v.maxLength(4096)),
});

export const ReadersSchema = v.looseObject({
  /** In `hold`, taking a token away stops its game. */
  mode: v.optional(v.picklist(['tap', 'hold']), 'tap'),
  /** The seconds in which a held token can be put back. */
  exitDelay: v.optional(v.pipe(v.number(), v.minValue(0), v.maxValue(600)), 0),
  sound: v.optional(v.boolean(), true),
  /** Use the readers that PC/SC lists. */
  pcsc: v.optional(v.boolean(), true),
  /** Probe USB serial ports that may be a PN532. That writes to them and resets some other devices, so it is asked for. */
  findPn532: v.optional(v.boolean(), false),
  connect: v.optional(v.pipe(v.array(ConnectionSchema), v.maxLength(32)), []),
});

export type Connection = v.InferOutput<typeof ConnectionSchema>;
export type ReaderSettings = v.InferOutput<typeof ReadersSchema>;

/** An add-on. Its values are checked only when it is used, so that one wrong entry spoils no other setting. */
export const ListedAddonSchema = v.looseObject({
  owner: text(''),
  repo: text(''),
  pattern: text('.'),
  type: text('.'),
  name: text('.'),
  /** The names of add-ons that are installed along with it. */
  needs: v.optional(v.pipe(v.array(v.string()), v.maxLength(100))),
});

export const AddonsSchema = v.looseObject({
  api: text('https://api.github.com'),
  downloads: text('https://github.com'),
  folder: text('/media/fat/misc'),
  /** Where wrappers go, and links. Empty for none. */
  scripts: text('/media/fat/Scripts'),
  links: text('/media/fat/Scripts'),
  actionHook: text('hook/action'),
  exposeHook: text('hook/expose'),
  unnamedHook: text('__unnamed__'),
  packages: v.optional(v.pipe(v.array(ListedAddonSchema), v.maxLength(500)), [
    { owner: 'pocomane', repo: 'webkeyboard', pattern: 'arm.*tar.gz' },
    { owner: 'nilp0inter', repo: 'MiSTer_WebMenu', pattern: 'webmenu.sh', type: 'uudecode.xz' },
    { owner: 'pocomane', repo: 'MiSTer_webmenu_package', name: 'webmenu', needs: ['MiSTer_WebMenu'] },
    { owner: 'pocomane', repo: 'MiSTer_Batch_Control', pattern: 'mbc.tar.gz', name: 'mbc' },
  ]),
});

export type ListedAddon = v.InferOutput<typeof ListedAddonSchema>;
export type AddonSettings = v.InferOutput<typeof AddonsSchema>;
