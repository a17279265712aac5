const row = (codes: readonly string[], scanCodes: readonly number[]): [string, number][] =>
  codes.map((code, at) => [code, scanCodes[at]!]);
const each = (prefix: string, endings: Iterable<string>): string[] => [...endings].map((ending) => prefix + ending);

/** PS/2 set 2, by `KeyboardEvent.code`. Bit 8 stands for the E0 prefix. */
export const SCAN_CODES: ReadonlyMap<string, number> = new Map([
  ...row(each('Digit', '1234567890'), [0x16, 0x1e, 0x26, 0x25, 0x2e, 0x36, 0x3d, 0x3e, 0x46, 0x45]),
  ...row(each('Key', 'QWERTYUIOP'), [0x15, 0x1d, 0x24, 0x2d, 0x2c, 0x35, 0x3c, 0x43, 0x44, 0x4d]),
  ...row(each('Key', 'ASDFGHJKL'), [0x1c, 0x1b, 0x23, 0x2b, 0x34, 0x33, 0x3b, 0x42, 0x4b]),
  ...row(each('Key', 'ZXCVBNM'), [0x1a, 0x22, 0x21, 0x2a, 0x32, 0x31, 0x3a]),
  ...row(each('F', [...'123456789', '10', '11', '12']), [5, 6, 4, 0x0c, 3, 0x0b, 0x83, 0x0a, 1, 9, 0x78, 7]),
  ...row(each('Numpad', '0123456789'), [0x70, 0x69, 0x72, 0x7a, 0x6b, 0x73, 0x74, 0x6c, 0x75, 0x7d]),
  ...row(each('Numpad', ['Add', 'Subtract', 'Multiply', 'Divide']), [0x79, 0x7b, 0x7c, 0x14a]),
  ...row(each('Numpad', ['Decimal', 'Enter', 'Equal', 'Comma']), [0x71, 0x15a, 0x0f, 0x6d]),
  ...row(each('Arrow', ['Up', 'Down', 'Left', 'Right']), [0x175, 0x172, 0x16b, 0x174]),
  ...row(['Escape', 'Tab', 'Space', 'Enter', 'Backspace'], [0x76, 0x0d, 0x29, 0x5a, 0x66]),
  ...row(['Backquote', 'Minus', 'Equal', 'BracketLeft', 'BracketRight'], [0x0e, 0x4e, 0x55, 0x54, 0x5b]),
  ...row(['Backslash', 'Semicolon', 'Quote', 'Comma', 'Period', 'Slash'], [0x5d, 0x4c, 0x52, 0x41, 0x49, 0x4a]),
  ...row(['ShiftLeft', 'ControlLeft', 'AltLeft', 'MetaLeft'], [0x12, 0x14, 0x11, 0x11f]),
  ...row(['ShiftRight', 'ControlRight', 'AltRight', 'MetaRight', 'ContextMenu'], [0x59, 0x114, 0x111, 0x127, 0x12f]),
  ...row(['Insert', 'Delete', 'Home', 'End', 'PageUp', 'PageDown'], [0x170, 0x171, 0x16c, 0x169, 0x17d, 0x17a]),
  ...row(['CapsLock', 'NumLock', 'ScrollLock'], [0x58, 0x77, 0x7e]),
  // A keyboard sends several codes for these two; `ps2_key` has one for each.
  ...row(['PrintScreen', 'Pause'], [0x17c, 0x177]),
  ...row(['IntlBackslash', 'IntlRo', 'IntlYen'], [0x61, 0x51, 0x6a]),
  ...row(['KanaMode', 'Convert', 'NonConvert'], [0x13, 0x64, 0x67]),
]);
