import type { Label } from '../../src-preload/contract.ts';

export interface Illustrated extends Label {
  picture?: { address: string; aspect: number; colour: string };
}

const SAMPLE = 24;
const HUES = 12;
const JPEG_QUALITY = 0.95;

function drawn(image: HTMLImageElement, width: number, height: number): ImageData & { canvas: HTMLCanvasElement } {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.drawImage(image, 0, 0, width, height);
  return Object.assign(context.getImageData(0, 0, width, height), { canvas });
}

/** The average of the hue that stands out most. The average of everything would be mud. */
function leadingColour({ data }: ImageData): string {
  const hues = Array.from({ length: HUES }, () => ({ weight: 0, sums: [0, 0, 0] }));
  for (let at = 0; at < data.length; at += 4) {
    const red = data[at]!;
    const green = data[at + 1]!;
    const blue = data[at + 2]!;
    const turns = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) / (2 * Math.PI);
    const hue = hues[Math.round((turns + 1) * HUES) % HUES]!;
    const weight = 1 + Math.max(red, green, blue) - Math.min(red, green, blue);
    hue.weight += weight;
    hue.sums = [red, green, blue].map((value, channel) => hue.sums[channel]! + value * weight);
  }
  const { weight, sums } = hues.reduce((most, hue) => (hue.weight > most.weight ? hue : most));
  return `rgb(${sums.map((sum) => Math.round(sum / weight)).join(' ')})`;
}

/** A PDF takes a JPEG as it is, but keeps every pixel of a WebP, at several times the size. */
function asJpeg(image: HTMLImageElement): string | undefined {
  const { data, canvas } = drawn(image, image.naturalWidth, image.naturalHeight);
  for (let at = 3; at < data.length; at += 4) if (data[at] !== 255) return undefined;
  const bytes = atob(canvas.toDataURL('image/jpeg', JPEG_QUALITY).split(',')[1]!);
  const jpeg = new Uint8Array(bytes.length).map((_, at) => bytes.charCodeAt(at));
  return URL.createObjectURL(new Blob([jpeg], { type: 'image/jpeg' }));
}

/** Looks at a label's artwork. One whose artwork cannot be read gets no picture, and so its generated cover. */
export async function illustrate(label: Label, { forPrint = false } = {}): Promise<Illustrated> {
  if (!label.art) return label;
  const image = Object.assign(new Image(), { src: label.art });
  await new Promise((resolve) => (image.onload = image.onerror = resolve));
  if (image.naturalWidth === 0) return label;
  const picture = {
    address: (forPrint && asJpeg(image)) || label.art,
    aspect: image.naturalWidth / image.naturalHeight,
    colour: leadingColour(drawn(image, SAMPLE, SAMPLE)),
  };
  return { ...label, picture };
}
