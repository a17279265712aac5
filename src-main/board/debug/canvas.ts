// Boxes and capital letters on a picture, for the debugger's display and the test core.

/** Five dots by seven. After the letter, each digit in base 32 is a row, from the top. */
const GLYPHS = new Map(
  [
    '0ehjlphe 14c4444e 2eh1248v 3u11e11u 426aiv22 5vgu11he 668guhhe 7v124888 8ehhehhe 9ehhf12c',
    'Aehhvhhh Buhhuhhu Cehggghe Duhhhhhu Evgguggv Fvgguggg Gehgnhhf Hhhhvhhh Ie44444e J72222ic',
    'Khikokih Lggggggv Mhrllhhh Nhhpljhh Oehhhhhe Puhhuggg Qehhhlid Ruhhukih Sfgge11u Tv444444',
    'Uhhhhhhe Vhhhhha4 Whhhllla Xhha4ahh Yhha4444 Zv1248gv .0000004 ,0000448 :0040040 -000e000',
    '+044v440 /11248gg %op248j3 (2488842 )8422248 ?eh12404',
  ]
    .flatMap((line) => line.split(' '))
    .map((glyph) => [glyph[0]!, [...glyph.slice(1)].map((row) => parseInt(row, 32))]),
);

export const LETTER_WIDTH = 6;

/** From 0xRRGGBB to a picture's 0xffBBGGRR. */
const pixelOf = (rgb: number): number =>
  (0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | ((rgb >> 16) & 0xff)) >>> 0;

/** Colours are 0xRRGGBB. What falls outside the picture is left out. */
export class Canvas {
  readonly pixels: Uint32Array;
  readonly width: number;
  readonly height: number;

  constructor(width: number, height: number, pixels: Uint32Array = new Uint32Array(width * height)) {
    this.pixels = pixels;
    this.width = width;
    this.height = height;
  }

  box(x: number, y: number, width: number, height: number, colour: number): void {
    const left = Math.max(x, 0);
    const right = Math.min(x + width, this.width);
    const pixel = pixelOf(colour);
    const bottom = Math.min(y + height, this.height);
    for (let row = Math.max(y, 0); row < bottom; row++) {
      const start = row * this.width;
      if (right - left > 16) this.pixels.fill(pixel, start + left, start + right);
      else for (let column = left; column < right; column++) this.pixels[start + column] = pixel;
    }
  }

  text(x: number, y: number, text: string, colour: number, scale = 1): void {
    let left = x;
    for (const letter of text.toUpperCase()) {
      const rows = letter === ' ' ? [] : (GLYPHS.get(letter) ?? GLYPHS.get('?')!);
      for (let row = 0; row < rows.length; row++) {
        for (let dot = 0; dot < 5; dot++) {
          if (rows[row]! & (16 >> dot)) this.box(left + dot * scale, y + row * scale, scale, scale, colour);
        }
      }
      left += LETTER_WIDTH * scale;
    }
  }
}
