import { type Browser, chromium, type Page } from 'playwright-core';
import { findProgram } from './programs';

/** So that the browser asks for nothing but the pages that it is sent to. */
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function findChromium(): string | undefined {
  return process.env.CHROMIUM_PATH || ['chromium', 'chromium-browser', 'google-chrome'].map(findProgram).find(Boolean);
}

export function startBrowser(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Chromium is missing: sudo apt-get install chromium, or set CHROMIUM_PATH');
  return chromium.launch({ executablePath, args: QUIET });
}

/** Signs in on a page that is showing the form. */
export async function signIn(page: Page, key = ''): Promise<void> {
  await page.getByLabel('API key').fill(key);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.locator('.shell').waitFor();
}

/** Waits until a page has its heading, and nothing on it is loading. */
export async function settled(page: Page): Promise<void> {
  await page.locator('h1').waitFor({ state: 'attached' });
  await page.locator('.loading').first().waitFor({ state: 'detached' });
}
