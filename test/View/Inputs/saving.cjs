// Saves mistakes and their fixes while the page is open.

const fs = require('node:fs');
const { inBrowser } = require('./browser.cjs');

// As editors do, by a new file that takes the old one's name.
function save(name, text) {
  fs.writeFileSync('new', text);
  fs.renameSync('new', name);
}

inBrowser(async (open) => {
  save('b.biplan', 'print "first"');
  save('b.bench', 'board uno\n');
  const { page, see, phase, server } = await open('b.biplan', '--bench', 'b.bench');
  const told = async (text) => {
    const alert = page.getByRole('alert').filter({ hasText: text });
    console.log((await alert.innerText()).split('\n')[0]);
  };
  await see('console', 'first');

  save('own.biplan', 'function word() return "<b>second</b>" done');
  save('b.biplan', 'include "own.biplan"\nprint word(');
  await phase('Cannot be built');
  await told('b.biplan:2');
  save('b.biplan', 'include "own.biplan"\nprint word()\nio open 2, OUTPUT\nio write 2, HIGH\nprint 10 / (input - 48)');
  await see('console', '<b>second</b>');
  fs.writeFileSync('own.biplan', 'function word() return "third" done');
  await see('console', 'third');
  await page.getByRole('alert').filter({ hasText: /\S/ }).waitFor({ state: 'detached' });

  save('b.bench', 'board uno\npart key buton 2\n');
  await told('b.bench:2');
  save('b.bench', 'board uno\npart key button 2\nexpect console "<i>" within 10 ms\n');
  await told('expected');
  await phase('Running');
  save('b.bench', 'board uno\npart key button 2\nwait 5 ms\nset key pressed 1\n');
  await told('complains');
  save('b.bench', 'board uno\ntype "0"\n');
  await told('runtime error');
  await phase('Ended');

  // With no bench file.
  save('c.biplan', 'io open 4, INPUT_PULLUP\nio open LED, OUTPUT\nwhile true\n  io write LED, not io read 4\n  if adc read A1 == 700 print "high" stop end\n  delay 5\nnext');
  server.kill();
  await phase('biplanc has ended');
  await page.close();
  for (const board of ['pico', 'host']) {
    const bare = await open('c.biplan', '--board', board);
    await bare.see('board', /LED\s*low/);
    await bare.page.getByRole('button', { name: /^Drive pin (GP)?4$/ }).click();
    await bare.see('board', /LED\s*high/);
    await bare.card('pins').getByRole('slider').fill('700');
    await bare.see('console', 'high');
    console.log(await bare.card('pins').getByRole('group').evaluateAll((rows) => rows.map((row) => row.ariaLabel).join()));
    await bare.close();
  }
});
