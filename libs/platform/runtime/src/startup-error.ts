/** An error that the person who starts the program can fix. The command prints its message without a stack trace. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}

export function errorCode(error: unknown): string | undefined {
  const code: unknown = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** The last line of an error's message: some libraries put a source excerpt before the cause. */
export function causeOf(error: unknown): string {
  const message = typeof error === 'object' && error !== null && 'message' in error ? error.message : error;
  return String(message).trim().split('\n').at(-1) || errorCode(error) || 'unknown cause';
}
