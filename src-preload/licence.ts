/** Something that is shipped with Cartwright. */
export interface Licence {
  group: 'Programs' | 'Fonts' | 'Libraries';
  name: string;
  version: string;
  licence: string;
  source: string;
  text: string;
}
