// Fills a scratch mesh with made-up traffic, and takes the README's picture of its overview.
import { once } from 'node:events';
import { newApiKey } from '@sallyport/platform/crypto';
import { Database, openKeyring } from '@sallyport/platform/db';
import { packageFile } from '@sallyport/platform/runtime';
import { Command } from 'commander';
import { settled, signIn, startBrowser } from '../support/browser';
import { bodyOf } from '../support/caller';
import { databaseUrlOf } from '../support/mesh';
import { operatorOf, Org } from '../support/org';
import { startProduct } from '../support/product';
import { setUpShowcase, type Showcase } from './showcase';
import { fillLog, requestsOf } from './traffic';

const PICTURE = 'docs/console.png';

/** A zone where it is the afternoon now, so that the traffic's peak falls in working hours. These names have their sign reversed. */
function afternoonZone(): string {
  const behind = ((new Date().getUTCHours() - 16 + 36) % 24) - 12;
  return `Etc/GMT${behind < 0 ? '' : '+'}${behind}`;
}

async function takePicture(url: string, key: string): Promise<void> {
  const browser = await startBrowser();
  try {
    const page = await browser.newPage({
      viewport: { width: 1440, height: 900 },
      deviceScaleFactor: 1.5,
      locale: 'en-US',
      timezoneId: afternoonZone(),
    });
    await page.goto(url);
    await signIn(page, key);
    await page.getByRole('toolbar', { name: 'Traffic over time' }).waitFor();
    await settled(page);
    await page.mouse.move(0, 0);
    await page.screenshot({ path: packageFile(PICTURE) });
    console.log(`Wrote ${PICTURE}`);
  } finally {
    await browser.close();
  }
}

async function main({ stay }: { stay?: boolean }): Promise<void> {
  const key = newApiKey();
  const product = await startProduct({ mode: 'mesh', env: { SALLYPORT_MASTER_KEY: key } });
  const database = Database.at(databaseUrlOf(product));
  let showcase: Showcase | undefined;
  try {
    const operator = operatorOf(product);
    const org = new Org(bodyOf(await operator.get<{ org_id: string }>('/api/admin/me')).org_id, operator);
    bodyOf(await operator.patch(org.path, { name: 'Example Corp' }));
    showcase = await setUpShowcase(org);
    const requests = requestsOf(showcase);
    const keyring = await openKeyring(database, () => ({ key, origin: 'it' }));
    await fillLog(org, { database, keyring, orgId: org.id }, requests, stay ? 7 : 1);
    for (const { send } of requests) await org.recordOf(await send());
    if (!stay) return await takePicture(product.url, product.operatorKey);
    console.log(`Open ${product.url} and sign in with ${product.operatorKey}. Ctrl-C ends it, and erases its data.`);
    await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  } finally {
    await database.close();
    await product.stop();
    for (const mock of showcase?.mocks ?? []) mock.close();
  }
}

new Command('npm run screenshot --')
  .option('--stay', 'take no picture, and keep serving a week of traffic to look at')
  .action(main)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
