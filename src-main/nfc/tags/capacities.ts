import { CLASSIC_SIZE, CLASSIC_TYPE } from './classic.ts';
import { NTAGS } from './chips.ts';

/** The most that `encodeText` may give for each kind of tag, as it is sold. */
export const TAG_CAPACITIES: { type: string; capacity: number }[] = [
  ...NTAGS.map(({ type, declaredSize, lockTlv }) => ({ type, capacity: declaredSize - lockTlv.length })),
  { type: CLASSIC_TYPE, capacity: CLASSIC_SIZE },
];
