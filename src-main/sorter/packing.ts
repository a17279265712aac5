import { type Content, globTest, type Source } from '../files/index.ts';
import type { Template } from '../output-path/index.ts';
import type { SortOptions } from './flags.ts';
import { patternsOf } from './options.ts';
import type { PieceOptions } from './pieces.ts';

/** The options that say what form a game's files take in the output. */
export interface Packing extends PieceOptions {
  mode: 'extract' | 'zip' | 'asIs';
  zipFormat: SortOptions['zipFormat'];
  zipByDat: boolean;
  staysUnzipped(name: string): boolean;
  gameFolder: SortOptions['dirGameSubdir'];
  allowExcess: boolean;
  patchOnly: boolean;
  toChd: boolean;
  isMoving: boolean;
  keepsSetsZipped: boolean;
  /** Whether inputs were read far enough to find their headers. */
  knowsHeaders: boolean;
  link?: Omit<Extract<Content, { kind: 'link' }>, 'source'>;
}

export function packingFrom(options: SortOptions, template?: Template): Packing {
  const { verbs, removeHeaders, trimAddPadding, preferFiletype, fixExtension, zipFormat } = options;
  const withoutDat = options.dat.length === 0 && !verbs.includes('dir2dat');
  const isForDevice = !!template?.tokens.some((token) => template.consoles.tokens.includes(token));
  return {
    removeHeaders,
    trimAddPadding,
    preferFiletype,
    zipFormat,
    isForDevice,
    isMoving: verbs.includes('move'),
    keepsSetsZipped: options.arcadeSets === 'zipped' || (options.arcadeSets === 'auto' && isForDevice),
    knowsHeaders: !options.inputChecksumQuick,
    preferFilenames: patternsOf(options, 'preferFilenameRegex'),
    fixExtension: fixExtension === 'never' ? 'none' : fixExtension === 'always' || withoutDat ? 'all' : 'unnamed',
    mode: verbs.includes('extract') ? 'extract' : verbs.includes('zip') ? 'zip' : 'asIs',
    zipByDat: options.zipDatName,
    staysUnzipped: options.zipExclude ? globTest(options.zipExclude) : () => false,
    gameFolder: options.dirGameSubdir,
    allowExcess: options.allowExcessSets,
    patchOnly: options.patchOnly,
    toChd: options.convertToChd,
    link: verbs.includes('link')
      ? { kind: 'link', mode: options.linkMode, relative: options.symlinkRelative }
      : undefined,
  };
}

/** Gives a link to a source or a copy of it. A rewritten sheet is a file of its own, even among links. */
export const contentFor = (source: Source, { link }: Packing): Content =>
  link && source.text === undefined ? { ...link, source } : { kind: 'file', source };
