// Prints each card of the page that has no drawing, and whether a narrow window has to scroll sideways.

const { inBrowser } = require('./browser.cjs');

inBrowser(async (open) => {
  for (const bench of process.argv.slice(2)) {
    const { page, phase, close } = await open('empty.biplan', '--bench', bench);
    await phase('Running');
    await page.setViewportSize({ width: 360, height: 700 });
    const bare = await page.locator('.parts .card').evaluateAll((cards) =>
      cards.filter((card) => !(card.querySelector('.drawing > *')?.getBoundingClientRect().height > 10)).map((card) => card.ariaLabel));
    const scrolls = await page.evaluate(() => document.documentElement.scrollWidth > 360);
    console.log(await page.locator('.parts .card').count(), bare, scrolls);
    await close();
  }
});
