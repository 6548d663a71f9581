import { afterAll, beforeAll } from '@jest/globals';
import { SERVICE_NAMES } from '@sallyport/contracts/proto';
import { Collector } from './collector';
import { freePorts, type Mode } from './product';

/** In the order of their metrics' ports. */
const COMPONENTS = { serve: ['serve'], mesh: ['gateway', ...SERVICE_NAMES] };

export interface Sample {
  readonly name: string;
  readonly labels: Record<string, string>;
  readonly value: number;
}

/** Switches on the tracing and the metrics of each product in a file, one after another, that is started with `env`. */
export class Observed {
  readonly collector = new Collector();
  readonly env: Record<string, string>;

  /** Registers the hooks. The ports are in `env` from the file's first hook on. */
  constructor(env: Record<string, string> = {}) {
    this.env = { OTEL_BSP_SCHEDULE_DELAY: '100', SALLYPORT_LOG_LEVEL: 'debug', ...env };
    beforeAll(async () => {
      const port = await freePorts(1 + COMPONENTS.mesh.length);
      await this.collector.listen(port);
      this.env.OTEL_EXPORTER_OTLP_ENDPOINT = `http://127.0.0.1:${port}`;
      this.env.SALLYPORT_METRICS_PORT = String(port + 1);
    });
    afterAll(() => this.collector.close());
  }

  /** What every process exposes, as text. */
  async scrapeText(mode: Mode): Promise<string> {
    const first = Number(this.env.SALLYPORT_METRICS_PORT);
    const pages = COMPONENTS[mode].map(async (_, offset) =>
      (await fetch(`http://127.0.0.1:${first + offset}/metrics`)).text(),
    );
    return (await Promise.all(pages)).join('\n');
  }

  /** For when another process is frozen. */
  scrapeGateway(): Promise<Sample[]> {
    return this.scrape('serve');
  }

  async scrape(mode: Mode): Promise<Sample[]> {
    const lines = (await this.scrapeText(mode)).matchAll(/^(\w+)\{(.*)\} (\S+)$/gm);
    return Array.from(lines, ([, name = '', labels = '', value]) => ({
      name,
      labels: Object.fromEntries(
        Array.from(labels.matchAll(/(\w+)="((?:[^"\\]|\\.)*)"/g), ([, key = '', text = '']) => [key, text]),
      ),
      value: Number(value),
    }));
  }
}

/** Of the series that have these labels. Undefined if there is none. */
export function total(
  samples: readonly Sample[],
  name: string,
  labels: Record<string, string> = {},
): number | undefined {
  const found = samples.filter(
    (sample) => sample.name === name && Object.entries(labels).every(([key, text]) => sample.labels[key] === text),
  );
  return found.length > 0 ? found.reduce((sum, { value }) => sum + value, 0) : undefined;
}
