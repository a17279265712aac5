import { fixedZone, MONTHS, parseOffset, type Reading, Time, UTC, WEEKDAYS, type Zone } from './time.ts';

// Go shows a layout by writing one moment in it: Mon Jan 2 15:04:05 MST 2006. Splitting puts the fields at odd places.
const FIELD =
  /(January|Jan(?![a-z])|Monday|Mon(?![a-z])|MST|2006|002|__2(?!006)|_2(?!006)|0[1-6]|15|[1-5]|PM|pm|[-Z]07(?::00:00|0000|:00|00)?|[.,](?:0+|9+)(?!\d))/;

export const RFC3339_NANO = '2006-01-02T15:04:05.999999999Z07:00';

/** What `date()` tries when it is given no layout. */
export const USUAL_LAYOUTS = [
  '2006-01-02',
  '15:04:05',
  '2006-01-02 15:04:05',
  RFC3339_NANO,
  '02 Jan 06 15:04 MST',
  'Monday, 02-Jan-06 15:04:05 MST',
  'Mon, 02 Jan 2006 15:04:05 MST',
];

type Part = keyof Reading | 'yearDay' | 'shortYear' | 'hourOfTwelve';

const NUMBERS: Record<string, [part: Part, width: number, padding: string]> = {
  '2006': ['year', 4, '0'],
  '06': ['shortYear', 2, '0'],
  '01': ['month', 2, '0'],
  '1': ['month', 2, ''],
  '02': ['day', 2, '0'],
  _2: ['day', 2, ' '],
  '2': ['day', 2, ''],
  '002': ['yearDay', 3, '0'],
  __2: ['yearDay', 3, ' '],
  '15': ['hour', 2, '0'],
  '03': ['hourOfTwelve', 2, '0'],
  '3': ['hourOfTwelve', 2, ''],
  '04': ['minute', 2, '0'],
  '4': ['minute', 2, ''],
  '05': ['second', 2, '0'],
  '5': ['second', 2, ''],
};

function namesOf(field: string): string[] | undefined {
  const names = field.startsWith('Jan') ? MONTHS : field.startsWith('Mon') ? WEEKDAYS : undefined;
  return field.length === 3 ? names?.map((name) => name.slice(0, 3)) : names;
}

function formatOffset(field: string, offset: number): string {
  if (field.startsWith('Z') && offset === 0) return 'Z';
  const size = Math.abs(offset);
  const parts = [size / 3600, (size / 60) % 60, size % 60].map((part) => String(Math.floor(part)).padStart(2, '0'));
  return (offset < 0 ? '-' : '+') + field.slice(1).replace(/\d\d/g, () => parts.shift()!);
}

export function formatTime(time: Time, layout: string): string {
  const read = time.read();
  const parts = { ...read, shortYear: read.year % 100, hourOfTwelve: read.hour % 12 || 12 };
  let abbreviation: string | undefined;

  const format = (field: string): string => {
    const number = NUMBERS[field];
    if (number) return String(parts[number[0]]).padStart(number[1], number[2]);
    const names = namesOf(field);
    if (names) return names[field.startsWith('Jan') ? read.month - 1 : read.weekday]!;
    if (field === 'PM') return read.hour < 12 ? 'AM' : 'PM';
    if (field === 'pm') return read.hour < 12 ? 'am' : 'pm';
    if (field === 'MST')
      return (abbreviation ??= time.zone.abbreviationAt(time.milliseconds) ?? formatOffset('-0700', read.offset));
    if (/^[-Z]/.test(field)) return formatOffset(field, read.offset);
    const fraction =
      field[0] +
      String(read.nanosecond)
        .padStart(9, '0')
        .slice(0, field.length - 1);
    return field[1] === '9' ? fraction.replace(/[.,]?0*$/, '') : fraction;
  };
  return layout
    .split(FIELD)
    .map((piece, index) => (index % 2 ? format(piece) : piece))
    .join('');
}

/** The time that the text tells in that layout, if it does. `home` is its zone unless it names one. */
export function parseTime(text: string, layout: string, home: Zone): Time | undefined {
  const parts: Partial<Record<Part, number>> = {};
  let at = 0;
  let half = '';
  let abbreviation = '';
  let zone = home;

  const take = (pattern: RegExp): string | undefined => {
    const found = pattern.exec(text.slice(at, at + 40))?.[0];
    at += found?.length ?? 0;
    return found;
  };
  const takeFraction = (): boolean => {
    const digits = take(/^[.,]\d+/)?.slice(1, 10);
    if (digits) parts.nanosecond = Number(digits.padEnd(9, '0'));
    return digits !== undefined;
  };
  const takeField = (field: string, nextField = ''): boolean => {
    const number = NUMBERS[field];
    if (number) {
      const [part, width, padding] = number;
      if (padding === ' ') take(/^ {1,2}/);
      parts[part] = Number(take(new RegExp(`^\\d{${padding === '0' && part !== 'hour' ? width : 1},${width}}`)));
      // Seconds may bring a fraction that the layout does not show.
      if (part === 'second' && !/^[.,]/.test(nextField)) takeFraction();
      return !Number.isNaN(parts[part]);
    }
    const names = namesOf(field);
    if (names) {
      const index = names.findIndex((name) => text.slice(at, at + name.length).toLowerCase() === name.toLowerCase());
      at += names[index]?.length ?? 0;
      if (field.startsWith('Jan')) parts.month = index + 1;
      return index >= 0;
    }
    if (/^pm$/i.test(field)) return (half = take(field === 'PM' ? /^[AP]M/ : /^[ap]m/)?.toLowerCase() ?? '') !== '';
    if (field === 'MST') return (abbreviation = take(/^[A-Z]{3,5}/) ?? '') !== '';
    if (/^[.,]/.test(field)) return takeFraction() || field[1] === '9';
    const offset = take(new RegExp(`^(?:${field[0] === 'Z' ? 'Z|' : ''}[+-]${field.slice(1).replace(/\d/g, '\\d')})`));
    if (offset) zone = offset === 'Z' ? UTC : fixedZone('', parseOffset(offset));
    return offset !== undefined;
  };

  const pieces = layout.split(FIELD);
  for (const [index, piece] of pieces.entries()) {
    if (index % 2 ? !takeField(piece, pieces[index + 2]) : !text.startsWith(piece, at)) return undefined;
    if (index % 2 === 0) at += piece.length;
  }

  const { shortYear, hourOfTwelve = 0, yearDay, month = 1, day = 1, minute = 0, second = 0, nanosecond = 0 } = parts;
  const year = parts.year ?? (shortYear === undefined ? 0 : shortYear + (shortYear < 69 ? 2000 : 1900));
  const hour = parts.hour ?? (half ? (hourOfTwelve % 12) + (half === 'pm' ? 12 : 0) : hourOfTwelve);
  const reading = { year, month: yearDay ? 1 : month, day: yearDay ?? day, hour, minute, second, nanosecond };
  const actual = Time.at(reading, UTC).read();
  const isInRange = hour < 24 && hourOfTwelve <= 12 && minute < 60 && second < 60;
  if (at < text.length || !isInRange || actual.year !== year || (!yearDay && actual.month !== month)) return undefined;

  const time = Time.at(reading, zone);
  // As in Go, an abbreviation that is not the home zone's tells no offset.
  const isForeign = abbreviation && zone === home && home.abbreviationAt(time.milliseconds) !== abbreviation;
  return isForeign ? Time.at(reading, fixedZone(abbreviation, 0)) : time;
}
