// Starts `biplanc run --view`, and opens its page in Chromium.

const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { chromium } = require(`${process.env.build}/vendor/page/node_modules/playwright-core`);

const PATIENCE_MS = 30000;

async function serve(words) {
  const server = spawn(process.env.BIPLANC ?? 'biplanc', ['run', ...words, '--view'], { stdio: ['ignore', 'ignore', 'pipe'] });
  const [said] = await once(server.stderr, 'data');
  server.stderr.resume();
  return { server, address: String(said).match(/http\S+/)[0] };
}

// `work` gets a function that opens the page of a run. Any fault of a page, or request to elsewhere, is printed.
async function inBrowser(work) {
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
  const servers = [];
  const open = async (...words) => {
    const { server, address } = await serve(words);
    servers.push(server);
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (fault) => console.log('fault:', fault.message));
    page.on('request', (asked) => asked.url().startsWith(address) || console.log('asked for', asked.url()));
    await page.goto(address);
    const card = (name) => page.getByRole('region', { name, exact: true });
    const see = (name, text) => card(name).filter({ hasText: text }).waitFor();
    const phase = (text) => page.getByRole('status').filter({ hasText: text }).waitFor();
    const click = (name) => page.getByRole('button', { name, exact: true }).click();
    const close = async () => {
      await page.close();
      server.kill();
    };
    return { page, server, card, see, phase, click, close };
  };
  try {
    await work(open);
  } finally {
    for (const server of servers) server.kill();
    await browser.close();
  }
}

module.exports = { inBrowser };
