/** In points, largest first. */
const SIZES = [21, 19, 17, 15.5, 14, 12.5, 11, 10, 9, 8, 7, 6, 5.5];
/** Below this, a long word is broken rather than made smaller still. */
const MIN_UNBROKEN_SIZE = 9;

function fit(title: HTMLElement): void {
  const room = title.parentElement!;
  const { style } = title;
  style.webkitLineClamp = style.overflowClipMargin = '';
  for (const size of SIZES) {
    style.fontSize = `${size}pt`;
    style.overflowWrap = size > MIN_UNBROKEN_SIZE ? 'normal' : 'anywhere';
    if (title.offsetHeight <= room.clientHeight && title.scrollWidth <= title.clientWidth) return;
  }
  const lines = Math.floor(room.clientHeight / parseFloat(getComputedStyle(title).lineHeight));
  style.webkitLineClamp = String(Math.max(1, lines));
  // The top of the first hidden line would show.
  style.overflowClipMargin = '0px';
}

/** Gives each label's title the largest size at which it is whole. It is measured, since scripts differ so in width. */
export async function fitTitles(within: HTMLElement): Promise<void> {
  // Only a layout makes the browser fetch the parts of the font that the titles need.
  within.getBoundingClientRect();
  await document.fonts.ready;
  within.querySelectorAll<HTMLElement>('[data-fitted]').forEach(fit);
}
