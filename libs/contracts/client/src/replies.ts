import { SallyportError } from './error';

type Fields = Readonly<Record<string, unknown>>;

/** Gives the answer that a reply holds, or nothing if it holds none. It checks the fields that a caller acts on. */
export type Reader = (status: number, body: Fields) => Fields | undefined;

const VERIFY_DECISIONS: Readonly<Record<number, readonly unknown[]>> = {
  200: ['PASSED', 'FLAGGED', 'MODIFIED'],
  202: ['PENDING_APPROVAL'],
  403: ['BLOCKED'],
};

const isAmong = (value: unknown, ...values: string[]): boolean => values.some((each) => each === value);
const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value !== null ? (value as Fields) : {});

function enveloped(isWhole: (data: Fields) => boolean): Reader {
  return (status, { ok, data, request_id }) =>
    status === 200 && ok === true && isWhole(fieldsOf(data)) ? { ...fieldsOf(data), request_id } : undefined;
}

export const readers: Readonly<Record<'validate' | 'verify' | 'scan' | 'decide' | 'redact' | 'approval', Reader>> = {
  validate: (status, body) =>
    status === 200 &&
    isAmong(body.action, 'pass', 'escalate', 'sanitize', 'block') &&
    body.valid === (body.action === 'pass')
      ? body
      : undefined,
  verify: (status, body) =>
    VERIFY_DECISIONS[status]?.includes(body.decision) && typeof body.output === 'string' ? body : undefined,
  scan: enveloped(({ score, findings }) => typeof score === 'number' && Array.isArray(findings)),
  decide: enveloped(({ action }) => isAmong(action, 'allow', 'warn', 'block')),
  redact: enveloped((data) => typeof data.action === 'string' && 'redacted_result' in data),
  approval: (status, body) =>
    status === 200 && isAmong(body.effective_status, 'PENDING', 'APPROVED', 'DENIED', 'EXPIRED') ? body : undefined,
};

function parse(text: string): Fields {
  try {
    return fieldsOf(JSON.parse(text));
  } catch {
    return {};
  }
}

/** Each family of routes has an error shape of its own. */
function errorFieldsOf(body: Fields): { code?: string; message?: string } {
  if (body.valid === false) return { code: textOf(body.reason), message: textOf(body.message) };
  if (body.decision === 'ERROR') return { code: 'ERROR', message: textOf(body.reason) };
  const { code, message } = fieldsOf(body.error);
  return { code: textOf(code), message: textOf(message) };
}

/** The answer in a reply. Any other reply throws, and a foreign one is not quoted, since it may echo the request. */
export function answerOf({ status, headers }: Response, text: string, read: Reader): Fields {
  const body = parse(text);
  const answer = read(status, body);
  if (answer) return answer;
  const wait = headers.get('retry-after') ?? '';
  const details = {
    status,
    requestId: headers.get('x-request-id') ?? undefined,
    retryAfterSeconds: /^\d+$/.test(wait) ? Number(wait) : undefined,
  };
  const { code, message } = errorFieldsOf(body);
  if (status >= 400 && code && message)
    throw new SallyportError('refused', `${message} (${status})`, { ...details, code });
  throw new SallyportError(
    'malformed',
    `the reply (${status}) is not one that Sallyport gives; check the URL`,
    details,
  );
}
