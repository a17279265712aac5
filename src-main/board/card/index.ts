export { type Card, type CardOptions, openCard } from './card.ts';
export type { Convert } from './medium.ts';
