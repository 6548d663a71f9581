import type { AuditRecord } from '@sallyport/platform/audit-records';
import type { Bus, RecordHandler } from '@sallyport/platform/bus';
import { type Attributes, type Instruments, resultOf, secondsSince } from './instruments';
import type { Metrics } from './metrics';

/** These routes use only built-in patterns and presets, so none of their finding types is an organization's own. */
const TOOL_ACTIONS = new Set(['scan', 'decide', 'redact']);

export async function watchAppend(
  { tracer, metrics }: Instruments,
  bus: Bus,
  record: AuditRecord,
  traceparent: string | undefined,
  append: (traceparent?: string) => Promise<void>,
): Promise<void> {
  if (metrics) countDecision(metrics, record);
  const span = tracer?.start(`publish ${bus.destination}`, 'PRODUCER', traceparent, {
    ...messagingAttributes(bus, 'publish', 'send'),
    'messaging.message.id': record.id,
    ...decisionAttributes(record),
  });
  const start = performance.now();
  let failure: string | undefined;
  try {
    await append(span?.isSampled ? span.traceparent : undefined);
  } catch (error) {
    failure = resultOf(error);
    throw error;
  } finally {
    metrics?.appendSeconds.observe({ result: failure ?? 'ok' }, secondsSince(start));
    span?.end(failure);
  }
}

/** A batch is stored as one, and each traced record in it gets a span in its own trace. */
export function watchStoring({ tracer, metrics }: Instruments, bus: Bus, store: RecordHandler): RecordHandler {
  // A store that keeps failing is tried twice a second, and a trace needs to say so only once.
  let isRetrying = false;
  return async (bodies, traceparents) => {
    const startTime = performance.now();
    let failure: string | undefined;
    try {
      await store(bodies, traceparents);
    } catch (error) {
      failure = resultOf(error);
      throw error;
    } finally {
      metrics?.stored.inc({ result: failure ?? 'ok' }, bodies.length);
      const attributes = { ...messagingAttributes(bus, 'process', 'process'), 'sallyport.batch_size': bodies.length };
      for (const parent of failure && isRetrying ? [] : traceparents) {
        if (parent) tracer?.start(`process ${bus.destination}`, 'CONSUMER', parent, attributes, startTime).end(failure);
      }
      isRetrying = failure !== undefined;
    }
  };
}

function messagingAttributes({ system, destination }: Bus, name: string, type: string): Attributes {
  return {
    'messaging.system': system,
    'messaging.destination.name': destination,
    'messaging.operation.name': name,
    'messaging.operation.type': type,
  };
}

/** A span gets only the product's own words. A record's labels and paths come from the caller, and are left out. */
function decisionAttributes(record: AuditRecord): Attributes {
  const { finding_counts: counts = [], degraded = [], uninspected = [] } = record;
  return {
    'sallyport.door': record.action,
    'sallyport.outcome': record.outcome,
    'sallyport.would_be': record.would_be,
    'sallyport.refused_by': record.refused_by,
    'sallyport.error': record.error,
    'sallyport.finding_count': counts.reduce((sum, { count }) => sum + count, 0),
    'sallyport.finding_categories': [...new Set(counts.map(({ category }) => category))],
    'sallyport.degraded': degraded,
    'sallyport.uninspected_count': uninspected.length,
  };
}

function countDecision(metrics: Metrics, record: AuditRecord): void {
  const { action: door, outcome = 'ALLOW', would_be } = record;
  metrics.decisions.inc({ door, outcome });
  if (would_be) metrics.spared.inc({ would_be });
  for (const { type, category, location, count } of record.finding_counts ?? []) {
    const isBuiltIn = TOOL_ACTIONS.has(door) || metrics.isBuiltInType(type);
    metrics.findings.inc({ category, type: isBuiltIn ? type : 'custom', location }, count);
  }
  for (const cause of record.degraded ?? []) metrics.degraded.inc({ cause });
  if (record.uninspected?.length) metrics.uninspected.inc({ door });
}
