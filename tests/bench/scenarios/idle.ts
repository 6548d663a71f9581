import { setTimeout as sleep } from 'node:timers/promises';
import { packageFile } from '@sallyport/platform/runtime';
import type { Product } from '../../support/product';
import type { Figure, Scenario } from '../scenario';
import { scoped } from '../scope';
import { atMost } from '../targets';
import { memoryGauge, total } from '../usage';
import { startWithModels } from '../with-models';

const IDLE_MEMORY = 'resident memory after a second start';

export const idleScenario: Scenario = {
  name: 'idle',
  summary: 'resident memory of an idle server with default settings: npm, `serve` and the model process together',
  seconds: 5,
  run: ({ contenders, seconds, signal }) =>
    scoped(async (own) => {
      if (!contenders.includes('serve')) return [];
      const resident = async (what: string, product: Product): Promise<Figure> => {
        await sleep(seconds * 1000, undefined, { signal });
        return { what, of: 'serve', value: total(memoryGauge(product.processes)()), unit: 'MB', target: atMost(1000) };
      };
      // This is `npm start`, with the name of the command left for the caller to add.
      const command = ['npm', 'run', '--prefix', packageFile('.'), 'sallyport', '--'] as const;
      const product = own(await startWithModels({ mode: 'serve', command }));
      const first = await resident('resident memory after a first start', product);
      await product.end();
      const startedAt = performance.now();
      await product.start();
      const start: Figure = {
        what: 'a second start',
        of: 'serve',
        value: (performance.now() - startedAt) / 1000,
        unit: 's',
      };
      return [first, await resident(IDLE_MEMORY, product), start];
    }),
};
