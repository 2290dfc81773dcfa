'use strict';
// On a screen a wide formula scrolls. On paper it cannot, so it is made smaller.
const PAPER_WIDTH = 640; // pixels, within the usual margins of A4 and of letter paper

addEventListener('beforeprint', () => {
  for (const part of document.querySelectorAll('.result math[display=block], .result table')) {
    const width = part.getBoundingClientRect().width;
    if (width > PAPER_WIDTH) part.style.zoom = PAPER_WIDTH / width;
  }
});

addEventListener('afterprint', () => {
  for (const part of document.querySelectorAll('.result [style]')) part.style.zoom = '';
});
