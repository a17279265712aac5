const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

function ordinal(day: number): string {
  return day + ((day < 11 || day > 13 ? ['st', 'nd', 'rd'][(day % 10) - 1] : undefined) ?? 'th');
}

/** Fills in `%YYYY`, `%MM` and the other date symbols of igir's `--report-output`, in local time. */
export function withDate(text: string, date: Date): string {
  const padded = (symbol: string, value: number): Record<string, string> => ({
    [symbol + symbol]: String(value).padStart(2, '0'),
    [symbol]: String(value),
  });
  const month = MONTHS[date.getMonth()]!;
  const day = DAYS[date.getDay()]!;
  const half = date.getHours() < 12 ? 'am' : 'pm';
  const symbols: Record<string, string | number> = {
    YYYY: date.getFullYear(),
    YY: String(date.getFullYear()).slice(2),
    MMMM: month,
    MMM: month.slice(0, 3),
    ...padded('M', date.getMonth() + 1),
    Do: ordinal(date.getDate()),
    ...padded('D', date.getDate()),
    dddd: day,
    ddd: day.slice(0, 3),
    dd: day.slice(0, 2),
    d: date.getDay(),
    ...padded('H', date.getHours()),
    ...padded('h', date.getHours() % 12 || 12),
    A: half.toUpperCase(),
    a: half,
    ...padded('m', date.getMinutes()),
    ...padded('s', date.getSeconds()),
    SSS: String(date.getMilliseconds()).padStart(3, '0'),
    X: Math.floor(+date / 1000),
    x: +date,
  };
  return text.replace(new RegExp(`%(${Object.keys(symbols).join('|')})`, 'g'), (_, symbol: string) =>
    String(symbols[symbol]),
  );
}
