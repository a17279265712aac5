import type { Action, Bits, Config, Mask, Speed } from './config-string-model.ts';

/** The two differ in how bits are lettered, in `R`, in `S`, and in the second field. */
export type Grammar = 'mist' | 'mister';

export class ConfigError extends Error {
  override name = 'ConfigError';
}

const MAX_CONFIG_LENGTH = 1 << 16;
const LETTERS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const MAX_BUTTONS = 28;
const DDR_START = 0x2000_0000;
const DDR_END = 0x4000_0000;

function fail(cause: string): never {
  throw new ConfigError(cause);
}

function bitsOf(spelled: string, grammar: Grammar, isUpperHalf: boolean): Bits {
  const bracketed = /^\[(?:(\d+):)?(\d+)\]$/.exec(spelled);
  let low: number, high: number;
  if (bracketed) {
    low = Number(bracketed[2]);
    high = Number(bracketed[1] ?? bracketed[2]);
  } else {
    const isMist = grammar === 'mist';
    if (!(isMist ? /^[\dA-Za-z]{1,2}$/ : /^[\dA-V]{1,2}$/).test(spelled))
      fail(`name its bits by one or two of 0-9 and ${isMist ? 'A-Z and a-z' : 'A-V'}, or as [5] or [7:5]`);
    const bitAt = (at: number): number => LETTERS.indexOf(spelled.at(at)!) + (isUpperHalf ? 32 : 0);
    low = bitAt(0);
    high = isMist ? Math.max(bitAt(0), bitAt(-1)) : bitAt(-1);
  }
  if (high < low) fail('its bits are the wrong way round; write O57 or O[7:5]');
  if (high > 127) fail('the last status bit is 127');
  if (high - low > 8) fail('an option has nine bits at most');
  return { low, count: high - low + 1 };
}

function extensionsOf(run = ''): string[] {
  const extensions = (run.toUpperCase().match(/.{1,3}/gs) ?? []).map((one) => one.trim()).filter(Boolean);
  return extensions.length > 0 ? extensions : fail('list its extensions after a comma, three letters each: BINROM');
}

function addressOf(spelled: string): number {
  const address = /^(0x)?[\da-f]+$/i.test(spelled) ? parseInt(spelled, 16) : 0;
  return address >= DDR_START && address < DDR_END ? address : fail('an address lies from 20000000 to 3FFFFFFF');
}

const fileEntry = (extensions: string, index: number): Action & { kind: 'file' } => ({
  kind: 'file',
  label: 'Load',
  extensions: extensionsOf(extensions),
  index,
  hasSave: false,
  isRemembered: false,
});

/** `line` counts the lines of its page on which the cursor can rest, from 1. */
function actionOf(text: string, grammar: Grammar, line: number): Action {
  if (text.startsWith('-')) return { kind: 'text', label: text.replace(/^-,?/, '').trim() };
  const [head = '', ...fields] = text.split(',');
  const letter = head.charAt(0);
  const rest = head.slice(1);
  const label = fields[0]?.trim() ?? '';
  const named = (): string => label || fail('give it a name after a comma');
  let parts: RegExpExecArray | null;

  if (head === 'DIP') return { kind: 'unavailable', label: 'DIP switches' };
  if (head === 'C' || head === 'CHEAT') return { kind: 'unavailable', label: label || 'Cheats' };
  if (/^P[1-9A-Z]$/.test(head)) return { kind: 'page', label: named(), opens: LETTERS.indexOf(rest) };
  if (letter === 'O' || letter === 'o') {
    // After an X, a MiSTer reads the option for itself too.
    const bits = bitsOf(grammar === 'mister' ? rest.replace(/^X/, '') : rest, grammar, letter === 'o');
    const values = fields.slice(1, 1 + 2 ** bits.count);
    if (values.includes('')) values.length = values.indexOf('');
    if (values.length === 0) fail('list its values after its name: O1,Scanlines,On,Off');
    return { kind: 'option', label, bits, values: values.map((value) => value.trim()) };
  }
  if (grammar === 'mist' && /^R(0x[\da-fA-F]+|[1-9]\d*)$/.test(head))
    return { kind: 'save', label: named(), bytes: Number(rest) };
  if (/^[TtRr]$/.test(letter)) {
    const { low, count } = bitsOf(rest, grammar, /[tr]/.test(letter));
    if (count > 1) fail('a trigger has one bit');
    return { kind: 'trigger', label: named(), bit: low, closesOsd: /r/i.test(letter) };
  }
  if ((parts = /^F(S?)(C?)(\d?)$/.exec(head))) {
    return {
      ...fileEntry(fields[0] ?? '', parts[3] ? Number(parts[3]) : line),
      ...(fields[1]?.trim() && { label: fields[1].trim() }),
      ...(fields[2]?.trim() && { address: addressOf(fields[2].trim()) }),
      hasSave: parts[1] !== '',
      isRemembered: parts[2] !== '',
    };
  }
  if ((parts = /^S(C?)(\d?)([UC]?)$/.exec(head))) {
    // On a MiST, C stands for a CD, which goes in drive 3.
    const isCd = grammar === 'mist' && head.includes('C');
    return {
      kind: 'mount',
      label: fields[1]?.trim() || 'Mount',
      extensions: extensionsOf(fields[0]),
      drive: parts[2] ? Number(parts[2]) : isCd ? 3 : 0,
      isRemembered: grammar === 'mister' && parts[1] !== '',
    };
  }
  return fail('no entry starts like this; masks come first, then the page, then O, T, R, F, S or -');
}

/** Takes in an entry that is not a line of the OSD. False if it is one. */
function declare(config: Config, text: string): boolean {
  const [head = '', ...rest] = text.split(',');
  const fields = rest.map((field) => field.trim());
  const joystick = /^J([DAN]?)(1?)$/.exec(head);
  if (joystick) {
    config.buttons = fields.includes('') ? fields.slice(0, fields.indexOf('')) : fields;
    if (config.buttons.length > MAX_BUTTONS) fail(`a joystick has ${MAX_BUTTONS} buttons at most`);
    config.steering = joystick[1] === 'A' ? 'analog' : joystick[1] === 'N' ? 'none' : 'digital';
    config.isKeyboardJoystick = joystick[2] !== '';
  } else if (head === 'jn') config.byName = fields;
  else if (head === 'jp') config.byPlace = fields;
  else if (head === 'I') config.infos = fields;
  else if (head === 'V') config.version = fields[0];
  else if (head === 'v') config.optionsVersion = parseInt(fields[0]?.slice(0, 2) ?? '') || 0;
  else if (head === 'DEFMRA') config.defaultMra = rest.join(',');
  // A MiSTer's switch for having no OSD, and its list of files that go with the next entry's.
  else return head === 'X' || /^f\d?$/.test(head);
  return true;
}

function speedsOf(list: string): Speed[] {
  return list.split(':').map((speed) => {
    const [, baud, label] = /^([1-9]\d{0,8})(?:\((.*)\))?$/.exec(speed) ?? fail('write speeds as 9600:115200(Fast)');
    return { baud: Number(baud), label: label || baud! };
  });
}

function readSecondField(config: Config, field: string, grammar: Grammar): void {
  if (grammar === 'mist') {
    if (field) config.entries.push({ ...fileEntry(field, 1), id: '1', page: 0, masks: [] });
    return;
  }
  for (const part of field.split(',').filter(Boolean)) {
    const [, word = '', rest = ''] = /^(SS|UART|MIDI)(.*)$/is.exec(part) ?? fail('this field takes SS, UART and MIDI');
    if (/uart/i.test(word)) config.uart = speedsOf(rest || '115200');
    else if (/midi/i.test(word)) config.midi = speedsOf(rest || '31250');
    else {
      const [, start, length] = /^([\da-f]+):([\da-f]+)$/i.exec(rest) ?? fail('write it as SS3E000000:80000');
      const base = addressOf(start!);
      const size = parseInt(length!, 16);
      if (size === 0 || base + size > DDR_END) fail('the save states must end by 40000000');
      config.saveStates = { base, size };
    }
  }
}

function readEntry(config: Config, field: string, id: string, grammar: Grammar): void {
  if (field === '' || declare(config, field)) return;
  const [, prefixes = '', page = '0', text = ''] = /^((?:(?!DIP$)[HhDd][\dA-V])*)(?:P([\dA-Z])(?!,))?(.*)$/s.exec(
    field,
  )!;
  const masks = (prefixes.match(/../g) ?? []).map(([letter, bit]): Mask => ({
    effect: /h/i.test(letter!) ? 'hide' : 'disable',
    bit: LETTERS.indexOf(bit!),
    when: /[HD]/.test(letter!) ? 1 : 0,
  }));
  const on = LETTERS.indexOf(page);
  const line = 1 + config.entries.filter((entry) => entry.page === on && entry.kind !== 'text').length;
  const action = actionOf(text, grammar, line);
  if (action.kind === 'page' && on !== 0) fail('a page cannot lie inside another');
  if (action.kind === 'file' && action.index > 63) fail('it is too far down its page; number it, as in F1');
  config.entries.push({ ...action, id, page: on, masks });
}

/** Reads a core's `CONF_STR`. An entry's id is its place in the string, from 0. */
export function parseConfig(text: string, grammar: Grammar): Config {
  if (text.length > MAX_CONFIG_LENGTH) fail(`The config string is over ${MAX_CONFIG_LENGTH} characters long.`);
  const fields = text.split(';');
  const config: Config = {
    name: fields[0]!.trim(),
    optionsVersion: 0,
    entries: [],
    buttons: [],
    isKeyboardJoystick: false,
    steering: 'digital',
    infos: [],
    uart: [],
    midi: [],
  };
  const blame = (at: number, cause: string): never =>
    fail(`Entry ${at + 1} of the config string, "${fields[at]!.slice(0, 60)}": ${cause}.`);

  for (let at = 1; at < fields.length; at++) {
    try {
      if (at === 1) readSecondField(config, fields[at]!, grammar);
      else readEntry(config, fields[at]!.trimStart(), String(at), grammar);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      blame(at, error.message);
    }
  }
  const pages = new Set([0, ...config.entries.map((entry) => (entry.kind === 'page' ? entry.opens : 0))]);
  const lost = config.entries.find(({ page }) => !pages.has(page));
  if (lost) blame(Number(lost.id), `its page has no title; add "P${LETTERS[lost.page]},Title;"`);
  return config;
}
