import * as fc from 'fast-check';
import { expect, test } from 'vitest';

import { UserError } from '../../src-main/base/index.ts';
import { parseCardScript, readScriptText } from '../../src-main/scripting/index.ts';
import { sandbox } from '../support/sandbox.ts';

const parse = (text) => parseCardScript(text, 'a.tegrascript');

test.each([
  ['<PRINT> "a"\n  <COPPY> "a" "b"', ':2:3: Unknown command <COPPY>. Did you mean <COPY>?'],
  ['$EROR$ {}', ':1:1: Unknown flag $EROR$. Did you mean $ERROR$?'],
  ['<COPY> "a"\n<EXIT>', ':1:1: An argument is missing, or has no quotes. Write <COPY> "file" "new file".'],
  ['<DEL> "a" "b"', ':1:11: One argument too many'],
  ['<PRINT> "a\n<DEL> "b"', ':1:9: This " is never closed'],
  ['<PRINT> “a”', ':1:9: An argument needs straight double quotes'],
  ['$ERROR$ {\n<EXIT>', ':1:9: This { is never closed'],
  ['<EXIT> }', ':1:8: This } closes nothing'],
  ['$ERROR$ <EXIT>', ':1:1: This flag has no {'],
  ['<VERSION> "133" <CHECKPATH> "a"', ':1:11: This script needs version 133'],
  ['<WAIT> "soon"', ':1:8: "soon" is not a time to wait'],
  ['<WAIT> "3601"', ':1:8: "3601" is not a time to wait'],
  ['println("hello")', ':1:1: This is not TegraScript 1.3'],
  ['{'.repeat(65), ':1:65: Blocks are nested more than 64 deep'],
  ['\0', ': not a text file'],
])('%j is refused', (text, message) => {
  expect(() => parse(text)).toThrow(`a.tegrascript${message}`);
});

test('a script or an argument that is too long is refused', () => {
  expect(() => parse(' '.repeat(2 ** 20 + 1))).toThrow('over 1 MB');
  expect(() => parse(`<PRINT> "${'a'.repeat(4097)}"`)).toThrow('over 4096 characters');
});

test('comments hide commands, and stray text is pointed out', () => {
  const { steps, warnings } = parse(
    '// <DEL> "a" {\n<print> "http://a # b" # $x\nDEL "b" // <DEL> "c"\n<COLOR> "PINK"',
  );
  expect(steps.map(({ name, args }) => [name, ...args])).toEqual([
    ['PRINT', 'http://a # b'],
    ['COLOR', 'PINK'],
  ]);
  expect(warnings.map(({ line, column }) => `${line}:${column}`)).toEqual(['3:1', '4:9']);
});

test('a script saved as UTF-16 with Windows line ends reads the same', () => {
  const box = sandbox({ a: Buffer.from('\uFEFF<PRINT> "é"\r\n<EXIT>\r\n', 'utf16le') });
  expect(parse(readScriptText(box.at('a')))).toEqual(parse('<PRINT> "é"\n<EXIT>'));
});

test('any text is either refused with its place, or has only jumps that go forward', () => {
  const pieces = ['<PRINT> "a"', '<PAUSE>', '$ERROR$', '$ERROR$ {}', '{', '}', '"', '<', '$', '//', '\n', ' ', 'x'];
  const texts = fc.array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...pieces) }, fc.string()), { maxLength: 8 });
  fc.assert(
    fc.property(texts, (parts) => {
      let steps;
      try {
        ({ steps } = parse(parts.join('')));
      } catch (error) {
        expect(error).toBeInstanceOf(UserError);
        expect(error.message).toMatch(/^a\.tegrascript:\d+:\d+: /);
        return;
      }
      expect(steps.filter(({ to }, at) => to <= at || to > steps.length)).toEqual([]);
    }),
    { numRuns: 1000 },
  );
});

test('any argument without a quote is kept as it is', () => {
  const texts = fc.string({ unit: 'grapheme' }).filter((text) => !text.includes('"'));
  fc.assert(fc.property(texts, (text) => void expect(parse(`<DEL>"${text}"`).steps[0].args).toEqual([text])));
});
