// Starts reveal.js and sets up MathJax. This is no module, so it also runs in a deck opened as a file.

{
  const page = /** @type {any} */ (window);
  page.MathJax = { options: { enableMenu: false }, chtml: { matchFontHeight: false } };
  page.revealStarted = page.Reveal.initialize({
    // Scaled to the screen. At 1280 × 720, all that is on a slide is a third larger than on a page.
    width: 960,
    height: 540,
    margin: 0,
    maxScale: 8,
    center: false,
    controls: false,
    hash: true,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: 0,
    pdfSeparateFragments: false,
    pdfMaxPagesPerSlide: 1,
    keyboardCondition: () => !document.activeElement?.closest(".live"),
    plugins: [page.RevealNotes],
  });
}
