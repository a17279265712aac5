import * as fc from 'fast-check';

const PIECES = [
  ...'*|:,?&=^"\'[]{}#@/\\. \n\t\r\u00a0_-a1né🎮',
  '**',
  '||',
  '[[',
  ']]',
  '**echo:',
  '**input.keyboard:',
  '**input.text:',
  '**traits:',
  '{"a":1}',
  '*2}',
  '?x=',
  '#t=',
];

/** Text made mostly of ZapScript's own punctuation. */
export const punctuation = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''));
