/** The languages that options can name. */
export const LANGUAGES: readonly { code: string; name: string }[] = Object.entries({
  DA: 'Danish',
  DE: 'German',
  EL: 'Greek',
  EN: 'English',
  ES: 'Spanish',
  FI: 'Finnish',
  FR: 'French',
  IT: 'Italian',
  JA: 'Japanese',
  KO: 'Korean',
  NL: 'Dutch',
  NO: 'Norwegian',
  PT: 'Portuguese',
  RU: 'Russian',
  SV: 'Swedish',
  ZH: 'Chinese',
}).map(([code, name]) => ({ code, name }));

const CODES = new Set([
  ...LANGUAGES.map(({ code }) => code),
  ...'AF AR BG BS CA CS CY EO ET EU FA GA GD GU HE HI HR HU ID IS LT LV MS PL RO SK SL SQ SR TH TR UK UR VI YI'.split(
    ' ',
  ),
]);

const BY_GOOD_CODE = new Map(
  Object.entries({
    chi: 'ZH',
    dan: 'DA',
    dut: 'NL',
    eng: 'EN',
    fre: 'FR',
    ger: 'DE',
    ita: 'IT',
    nor: 'NO',
    spa: 'ES',
    swe: 'SV',
  }),
);

/** The code for No-Intro's "Fr", TOSEC's "fr" or GoodTools' "Fre". Two capitals are a country. */
export function languageOf(word: string): string | undefined {
  if (word.length === 3) return BY_GOOD_CODE.get(word.toLowerCase());
  return /^[A-Za-z][a-z]$/.test(word) && CODES.has(word.toUpperCase()) ? word.toUpperCase() : undefined;
}
