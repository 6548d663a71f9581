export class ApiError extends Error {
  constructor(
    /** Zero if there was no answer. */
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE';

let shownKeyId: string | undefined;

/** Names the key that the page shows. The gateway refuses the page's calls once the cookie is another key's. */
export function actAs(keyId: string | undefined): void {
  shownKeyId = keyId;
}

/** Calls the gateway with the session's cookie, or with `key`. */
export async function call<T>(
  method: Method,
  path: string,
  { body, key, signal, asAnyone }: { body?: unknown; key?: string; signal?: AbortSignal; asAnyone?: boolean } = {},
): Promise<T> {
  const headers = {
    ...(body !== undefined && { 'content-type': 'application/json' }),
    ...(key !== undefined && { 'x-api-key': key }),
    ...(shownKeyId !== undefined && !asAnyone && { 'x-session-key-id': shownKeyId }),
  };
  const response = await fetch(path, { method, headers, signal, body: JSON.stringify(body) }).catch(() => {
    throw new ApiError(0, 'the gateway cannot be reached');
  });
  if (response.status === 204) return undefined as T;
  const answer: unknown = await response.json().catch(() => undefined);
  if (response.ok && answer !== undefined) return answer as T;
  const { detail } = (answer ?? {}) as { detail?: string };
  throw new ApiError(response.status, detail ?? `the gateway's answer could not be read (status ${response.status})`);
}

/** A path with a query, less the values that are blank. */
export function withQuery(path: string, query: Readonly<Record<string, string | number | null | undefined>>): string {
  const entries = Object.entries(query).flatMap(([name, value]) =>
    (value ?? '') === '' ? [] : [[name, String(value)]],
  );
  return entries.length > 0 ? `${path}?${new URLSearchParams(entries).toString()}` : path;
}
