import { encode } from 'uqr';

/** In modules, as the standard asks. */
const QUIET_ZONE = 4;
/** In millimetres. The largest code, version 12, has 73 modules with its quiet zone, so none is under 0.4 mm. */
const SIDE = { least: 19, most: 29.2 };
const USUAL_MODULE = 0.5;
/** The bytes that version 12 holds, at medium and at low error correction. */
const MAX_MEDIUM_ECC_BYTES = 287;
export const MAX_CODE_BYTES = 367;

export interface Code {
  /** Along a side, with the quiet zone. */
  modules: number;
  /** In millimetres. */
  side: number;
  /** The dark modules, as one SVG path, so that no seams show between them. */
  path: string;
}

const bytesOf = (script: string): Uint8Array => new TextEncoder().encode(script);

export const isTooLong = (script: string): boolean => bytesOf(script).length > MAX_CODE_BYTES;

/** The QR code of a script's UTF-8, unless there is no script or a label has no room for one that would scan. */
export function codeOf(script: string): Code | undefined {
  if (script === '' || isTooLong(script)) return undefined;
  const bytes = [...bytesOf(script)];
  const ecc = bytes.length > MAX_MEDIUM_ECC_BYTES ? 'L' : 'M';
  const { data, size } = encode(bytes, { ecc, boostEcc: true, border: QUIET_ZONE });
  const runs = data.flatMap((row, y) =>
    [...row.map(Number).join('').matchAll(/1+/g)].map(
      ({ 0: { length }, index }) => `M${index} ${y}h${length}v1h-${length}z`,
    ),
  );
  return { modules: size, side: Math.min(SIDE.most, Math.max(SIDE.least, size * USUAL_MODULE)), path: runs.join('') };
}
