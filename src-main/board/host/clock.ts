import { bcd } from '../bytes.ts';
import type { Framework } from '../core/index.ts';

/** Gives the RTC bytes and the timestamp for a moment, both in local time as on a MiSTer. Sunday is day 0. */
export function clockAt(time: number): Pick<Framework, 'rtc' | 'timestamp'> {
  const date = new Date(time);
  const day = [date.getDate(), date.getMonth() + 1, date.getFullYear() % 100, date.getDay()];
  return {
    rtc: Uint8Array.from([date.getSeconds(), date.getMinutes(), date.getHours(), ...day], bcd),
    timestamp: Math.floor(time / 1000) - 60 * date.getTimezoneOffset(),
  };
}
