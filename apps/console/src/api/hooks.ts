import {
  keepPreviousData,
  useMutation,
  type UseMutationResult,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { cache } from './cache';
import { call, type Method } from './client';

interface ReadOptions {
  readonly enabled?: boolean;
  /** How often to read it again, while the tab is in view. */
  readonly everyMs?: number;
  /** It is forgotten as soon as nothing shows it. */
  readonly isFleeting?: boolean;
  /** Its name, if nothing of its own shows that it failed. `FailedAsides` then does. */
  readonly aside?: string;
}

export function useRead<T>(path: string, { enabled, everyMs, isFleeting, aside }: ReadOptions = {}): UseQueryResult<T> {
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => call<T>('GET', path, { signal }),
    enabled,
    refetchInterval: everyMs,
    meta: { aside },
    ...(isFleeting && { gcTime: 0 }),
  });
}

export type Listed<T> = T[] | { items: T[] } | { rules: T[] };

export function unwrapped<T>(answer: Listed<T>): T[] {
  if (Array.isArray(answer)) return answer;
  return 'items' in answer ? answer.items : answer.rules;
}

/** A collection, whichever way its route wraps it. */
export function useList<T>(path: string, { enabled, everyMs, aside }: ReadOptions = {}): UseQueryResult<T[]> {
  return useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => call<Listed<T>>('GET', path, { signal }),
    select: unwrapped<T>,
    meta: { aside },
    enabled,
    refetchInterval: everyMs,
  });
}

export interface Change {
  readonly method: Method;
  /** A function makes the object that is to be changed, and gives its path. */
  readonly path: string | (() => Promise<string>);
  /** A function makes it when the change is sent. */
  readonly body?: object | (() => Promise<object>);
}

/** A change can show anywhere, and a refusal can be due to somebody else's, so all that is on the screen is read again. Its answer may hold a key, and is not kept. */
export function useChange<T = unknown>(): UseMutationResult<T, Error, Change> {
  const mutation = useMutation({
    mutationFn: async ({ method, path, body }: Change) =>
      call<T>(method, typeof path === 'string' ? path : await path(), {
        body: typeof body === 'function' ? await (body as () => Promise<object>)() : body,
      }),
    onSettled: () => void cache.invalidateQueries(),
    gcTime: 0,
  });
  // The second half of a double click can come before the button is drawn as pending.
  const isBusy = useRef(false);
  const { isPending, submittedAt } = mutation;
  useEffect(() => {
    isBusy.current = isPending;
  }, [isPending, submittedAt]);
  return {
    ...mutation,
    mutate(...given) {
      if (isBusy.current) return;
      isBusy.current = true;
      mutation.mutate(...given);
    },
  };
}

const TYPING_PAUSE_MS = 250;

/** Asks a route that stores nothing, once typing pauses. With no body it asks nothing. */
export function useTrial<T, Body extends object>(
  path: string,
  body: Body | undefined,
): UseQueryResult<{ asked: Body; answer: T }> {
  const current = JSON.stringify(body) as string | undefined;
  const [settled, setSettled] = useState(current);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(current), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [current]);
  return useQuery({
    queryKey: [path, settled],
    async queryFn({ signal }) {
      const asked = JSON.parse(settled ?? '') as Body;
      return { asked, answer: await call<T>('POST', path, { body: asked, signal }) };
    },
    enabled: settled !== undefined,
    placeholderData: settled === undefined ? undefined : keepPreviousData,
    gcTime: 0,
  });
}
