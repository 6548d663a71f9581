import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from '@jest/globals';
import type { AxeResults } from 'axe-core';
import type { Browser, Locator, Page } from 'playwright-core';
import { settled, signIn, startBrowser } from './browser';
import type { Caller } from './caller';
import type { Running } from './modes';

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

/**
 * One browser for a group of tests, and a new page with no cookies for each. A test fails if its page breaks the content
 * security policy, logs an error, asks another origin for anything, or gets a refusal that is not in `refusals`.
 */
export class ConsoleRig {
  page!: Page;
  /** The statuses that the test brings about. A page starts with one 401, when it asks who is signed in. */
  refusals: number[] = [];
  private browser?: Browser;
  private faults: string[] = [];

  /** Registers the hooks. */
  constructor(private readonly running: Running) {
    beforeAll(async () => {
      this.browser = await startBrowser();
    });
    afterAll(() => this.browser?.close());
    beforeEach(() => this.newPage());
    afterEach(async () => {
      await this.page.context().close();
      expect(this.faults).toEqual([]);
    });
  }

  get dialog(): Locator {
    return this.page.locator('.modal');
  }

  async open(caller: Caller, path = '/'): Promise<void> {
    await this.page.goto(caller.url + path);
    await signIn(this.page, caller.key);
    await settled(this.page);
  }

  /** By the side bar. */
  async goTo(title: string): Promise<void> {
    await this.page.getByRole('navigation', { name: 'Pages' }).getByRole('link', { name: title }).click();
    await this.page.getByRole('heading', { level: 1, name: title }).waitFor();
    await settled(this.page);
  }

  press(name: string, within: Page | Locator = this.page): Promise<void> {
    return within.getByRole('button', { name, exact: true }).click();
  }

  /** Presses a button of the open dialog, and waits for that to close. */
  async finish(name: string): Promise<void> {
    await this.press(name, this.dialog);
    await this.dialog.waitFor({ state: 'detached' });
  }

  /** Picks from the list that a field opens. */
  async choose(label: string, option: string): Promise<void> {
    const { page } = this;
    await page
      .locator('.field', { has: page.getByText(label, { exact: true }) })
      .getByRole('button')
      .click();
    const isMultiple = await page.getByRole('listbox').getAttribute('aria-multiselectable');
    await page.getByRole('option', { name: option, exact: true }).click();
    if (isMultiple) await page.keyboard.press('Escape');
    await page.getByRole('listbox').waitFor({ state: 'detached' });
  }

  /** The error that a screen reader gives with a field. */
  async problemOf(label: string): Promise<string> {
    const field = this.page.getByLabel(label, { exact: true }).and(this.page.locator('[aria-invalid=true]'));
    const ids = (await field.getAttribute('aria-describedby'))?.split(' ') ?? [];
    return this.page.locator(ids.map((id) => `.problem[id="${id}"]`).join(',')).innerText();
  }

  /** Axe must find nothing serious or critical in the page as it stands. */
  async checkAccessibility(): Promise<void> {
    const { page } = this;
    await settled(page);
    if (!(await page.evaluate("'axe' in window"))) await page.evaluate(AXE);
    const run = "axe.run({ resultTypes: ['violations'], preload: false }).then(({ violations }) => violations)";
    const serious = (await page.evaluate<AxeResults['violations']>(run))
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 150)} ${failureSummary}`),
      );
    expect({ at: page.url(), serious }).toEqual({ at: page.url(), serious: [] });
  }

  private async newPage(): Promise<void> {
    if (!this.browser) throw new Error('the browser has not started');
    const context = await this.browser.newContext({
      viewport: { width: 1360, height: 900 },
      locale: 'en-US',
      reducedMotion: 'reduce',
    });
    context.setDefaultTimeout(45_000);
    this.page = await context.newPage();
    this.refusals = [401];
    const faults: string[] = (this.faults = []);
    this.page
      .on('pageerror', ({ message }) => faults.push(message))
      .on('request', (request) => {
        if (new URL(request.url()).origin !== this.running.product.url) faults.push(`asked for ${request.url()}`);
      })
      // Chromium logs a breach of the content security policy as an error too.
      .on('console', (message) => {
        const status = /^Failed to load resource: .* status of (\d+)/.exec(message.text())?.[1];
        if (message.type() === 'error' && !this.refusals.includes(Number(status)))
          faults.push(`${message.text()} (${message.location().url})`);
      });
  }
}
