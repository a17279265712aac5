import { searchWords } from '../../names/index.ts';

export { searchWords, titleKey } from '../../names/index.ts';

const MAX_QUERY_WORDS = 20;

export const queryWords = (text: string): string[] => searchWords(text).slice(0, MAX_QUERY_WORDS);
