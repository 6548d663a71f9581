import { type Logger as Pino, pino } from 'pino';
import { causeOf, errorCode } from './startup-error';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export type LogFields = Record<string, string | number | boolean | undefined>;

const TRACEPARENT = /^[\da-f]{2}-(?!0{32})([\da-f]{32})-([\da-f]{16})-[\da-f]{2}$/;

/** The fields that tie a line to its request, and to its trace if it has one. */
export function idsOf({ requestId, traceparent }: { requestId: string; traceparent?: string }): LogFields {
  const [, trace_id, span_id] = TRACEPARENT.exec(traceparent ?? '') ?? [];
  return { request_id: requestId, trace_id, span_id };
}

/** JSON lines on standard error. Callers pass ids and counts, never a caller's text. */
export class Logger {
  private readonly out: Pino;

  constructor(service: string, level: LogLevel) {
    this.out = pino(
      {
        level,
        base: { service },
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label }) },
      },
      // A log on a full disk must not end the process. Lines wait for room, up to a point.
      pino.destination({ dest: 2, sync: true, maxLength: 1024 * 1024 }).on('error', () => undefined),
    );
  }

  debug(message: string, fields: LogFields = {}): void {
    this.out.debug(fields, message);
  }

  info(message: string, fields: LogFields = {}): void {
    this.out.info(fields, message);
  }

  warn(message: string, fields: LogFields = {}): void {
    this.out.warn(fields, message);
  }

  /** A database, bus or process that is not working. Only for errors that cannot quote a request. */
  outage(message: string, error: unknown, fields: LogFields = {}): void {
    this.out.warn({ ...fields, cause: causeOf(error) }, message);
  }

  /** An unexpected error. Its message may quote the input that caused it, so only its kind and stack are kept. */
  fault(message: string, error: unknown, fields: LogFields = {}): void {
    const known = error instanceof Error ? error : undefined;
    const frames = known?.stack?.replace(known.message, '').split('\n');
    const stack = frames?.filter((line) => line.startsWith('    at ')).map((line) => line.trim());
    this.out.error({ ...fields, error: known?.name ?? typeof error, code: errorCode(error), stack }, message);
  }
}
