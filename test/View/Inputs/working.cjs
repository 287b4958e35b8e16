// Works a bench by hand, and saves the copied steps as copied.bench.

const fs = require('node:fs');
const { inBrowser } = require('./browser.cjs');

inBrowser(async (open) => {
  const { page, card, see, phase, click } = await open('--bench', 'a.bench', ...process.argv.slice(2));
  const step = async (what, work) => {
    await work();
    console.log(what);
  };
  await see('screen', '20.0 C');
  console.log(await card('lamp').locator('.wiring').innerText());

  await step('the mouse holds the button, and the LED glows by its duty', async () => {
    await card('key').locator('wokwi-pushbutton button').hover();
    await page.mouse.down();
    await see('lamp', /level\s*12[789]/);
    const glow = await card('lamp').locator('wokwi-led').evaluate((led) => led.value && led.brightness);
    if (Math.abs(glow - 0.5) > 0.01) throw new Error(`a glow of ${glow}`);
    await page.mouse.up();
    await see('lamp', /level\s*0/);
  });
  await step('so does the keyboard', async () => {
    await card('key').locator('wokwi-pushbutton button').press('Space');
    await see('console', 'press 2');
  });
  await step('and so do plain buttons, for a screen reader', async () => {
    await page.getByRole('button', { name: 'Press key' }).press('Enter');
    await see('console', 'press 3');
    await page.getByRole('button', { name: 'Key 5 of pad' }).press('Enter');
    await see('console', 'key 5');
    await page.getByRole('button', { name: 'Key play of eye' }).press('Enter');
    await see('console', 'code 168');
  });
  await step('a slider reaches the LCD', async () => {
    await page.getByRole('slider', { name: 'air temperature' }).fill('-7.5');
    await see('screen', '-7.5 C');
  });
  await step('the knob turns the servo', async () => {
    await page.getByRole('slider', { name: 'dial value' }).press('End');
    await see('arm', /angle\s*180°/);
  });
  await step('keys, the encoder and the remote', async () => {
    await card('pad').locator('[data-key-name="#"]').click();
    await see('console', 'key #');
    await click('Turn wheel right');
    await see('console', 'turn 1');
    await card('eye').locator('[data-btn="power"]').click();
    await see('console', 'code 162');
  });
  await step('a line is typed, and its markup stays text', async () => {
    await card('console').getByRole('textbox').fill('<img src=x> "é\\');
    await page.keyboard.press('Enter');
    await see('console', '<img src=x> "é\\');
    if (await page.locator('img').count()) throw new Error('an image');
  });
  await step('a pause stops the time', async () => {
    await click('Pause');
    await phase('Paused');
    const before = await page.getByRole('timer').innerText();
    await page.waitForTimeout(300);
    if ((await page.getByRole('timer').innerText()) !== before) throw new Error('it went on');
    await click('Copy steps');
    fs.writeFileSync('copied.bench', await page.getByLabel('Bench file').inputValue());
    await click('Resume');
    await phase('Running');
  });
  await step('a reset keeps the EEPROM', async () => {
    await click('Reset');
    await see('console', 'start 2');
  });
});
