import { succeedsWithin } from '@sallyport/platform/runtime';
import { Gauge, type Registry } from 'prom-client';
import type { StateReaders } from './state-readers';

const READ_WITHIN_MS = 2000;

const HELP = {
  ready: 'Whether the gateway could decide a request.',
  config_stale: 'Whether the gateway is cut off from the database, and serves its last configuration.',
  audit_backlog_messages: 'Messages on the bus that the audit service has yet to store.',
  audit_backlog_age_seconds: 'The age of the oldest of them.',
  sinks_failing: 'Enabled SIEM sinks whose last delivery failed.',
  sink_lag_records: 'The most records that wait for any one SIEM sink.',
  sink_lag_seconds: 'The age of the oldest record that waits for a SIEM sink.',
};

type Values = Partial<Record<keyof typeof HELP, number>>;

/** Gauges of state that lives elsewhere. One that cannot be read is absent, rather than zero or out of date. */
export class StateGauges {
  private readonly readers: Partial<StateReaders> = {};
  private refreshing?: Promise<void>;

  constructor(private readonly registry: Registry) {}

  add(readers: Partial<StateReaders>): void {
    Object.assign(this.readers, readers);
  }

  /** Scrapes that overlap share one reading. */
  refresh(): Promise<void> {
    return (this.refreshing ??= this.read()
      .then((values) => this.show(values))
      .finally(() => (this.refreshing = undefined)));
  }

  private async read(): Promise<Values> {
    const { isReady, isConfigCurrent, backlog, sinks } = this.readers;
    const values: Values = {
      ready: isReady && Number(isReady()),
      config_stale: isConfigCurrent && Number(!isConfigCurrent()),
    };
    const slow = Promise.allSettled([
      backlog?.().then(({ messages, ageMs }) => {
        values.audit_backlog_messages = messages;
        values.audit_backlog_age_seconds = ageMs / 1000;
      }),
      sinks?.().then(({ failing, records, seconds }) => {
        values.sinks_failing = failing;
        values.sink_lag_records = records;
        values.sink_lag_seconds = seconds;
      }),
    ]);
    await succeedsWithin(READ_WITHIN_MS, slow);
    return values;
  }

  private show(values: Values): void {
    for (const [key, help] of Object.entries(HELP)) {
      const name = `sallyport_${key}`;
      const value = values[key as keyof Values];
      this.registry.removeSingleMetric(name);
      if (value !== undefined) new Gauge({ name, help, registers: [this.registry] }).set(value);
    }
  }
}
