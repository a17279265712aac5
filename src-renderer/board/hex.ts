export const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

export const addressIn = (text: string): number | undefined =>
  /^(0x)?[\da-f]{1,4}$/i.test(text.trim()) ? parseInt(text, 16) : undefined;
