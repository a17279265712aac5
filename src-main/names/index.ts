export { discOf } from './discs.ts';
export { familiesOf } from './families.ts';
export { whyFiltered, type Filters } from './filters.ts';
export { KINDS, kindTest, typeOf, type Kind } from './kinds.ts';
export { LANGUAGES, languagesOf } from './languages.ts';
export { bestOf, type Preferences } from './preferences.ts';
export { REGIONS, regionsOf } from './regions.ts';
export { tagReader } from './tags.ts';
export { titleOf } from './titles.ts';
