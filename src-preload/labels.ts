/** In one PDF: 20 pages of A4. */
export const MAX_LABELS = 200;

export type Paper = 'A4' | 'Letter';

export interface Label {
  kind: 'game' | 'playlist' | 'random' | 'script';
  title: string;
  /** The line above the title: a game's console, or what kind of script it is. */
  caption: string;
  script: string;
  /** A tile's `art`. */
  art?: string;
}

export interface LabelOptions {
  paper: Paper;
  withCodes: boolean;
  withCutMarks: boolean;
}

export interface LabelOrder extends LabelOptions {
  labels: Label[];
}
