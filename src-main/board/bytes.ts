export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

/** The lowest eight bits, from -128 to 127. */
export const signed = (byte: number): number => (byte << 24) >> 24;

/** The last two decimal digits, a nibble each. */
export const bcd = (value: number): number => ((Math.floor(value / 10) % 10) << 4) | (Math.floor(value) % 10);
