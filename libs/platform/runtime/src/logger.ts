import { type Logger as Pino, pino } from 'pino';
import { causeOf, errorCode } from './startup-error';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export type LogFields = Record<string, string | number | boolean | undefined>;

const TRACEPARENT = /^[\da-f]{2}-(?!0{32})([\da-f]{32})-([\da-f]{16})-[\da-f]{2}$/;

/** The fields that link a log line to its request, and to its trace if it has one. */
export function idsOf({ requestId, traceparent }: { requestId: string; traceparent?: string }): LogFields {
  const [, trace_id, span_id] = TRACEPARENT.exec(traceparent ?? '') ?? [];
  return { request_id: requestId, trace_id, span_id };
}

/** Writes JSON lines to standard error. Log ids and counts only, never text from a request. */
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
      // A full disk must not crash the process. Up to 1 MiB of log lines is buffered until there is room.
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

  /** Logs that a database, bus or process is down. The error's message is logged, so it must not quote a request. */
  outage(message: string, error: unknown, fields: LogFields = {}): void {
    this.out.warn({ ...fields, cause: causeOf(error) }, message);
  }

  /**
   * Logs an unexpected error. Its message may quote the input that caused it, so only its name, code and stack are
   * logged.
   */
  fault(message: string, error: unknown, fields: LogFields = {}): void {
    const known = error instanceof Error ? error : undefined;
    const frames = known?.stack?.replace(known.message, '').split('\n');
    const stack = frames?.filter((line) => line.startsWith('    at ')).map((line) => line.trim());
    this.out.error({ ...fields, error: known?.name ?? typeof error, code: errorCode(error), stack }, message);
  }
}
