import { notifyManager, type Query } from '@tanstack/react-query';
import { useSyncExternalStore } from 'react';
import { cache } from '../api/cache';
import { Failure } from './states';

const queries = cache.getQueryCache();
const subscribe = (onChange: () => void): (() => void) => queries.subscribe(notifyManager.batchCalls(onChange));

function failedNames({ state, observers }: Query): string[] {
  return state.error ? observers.flatMap(({ options }) => (options.meta?.aside as string | undefined) ?? []) : [];
}

/** Names the reads that failed behind a list of choices or a cell, which would otherwise look merely empty. */
export function FailedAsides() {
  const names = useSyncExternalStore(subscribe, () => [...new Set(queries.getAll().flatMap(failedNames))].join(', '));
  return (
    <Failure
      error={names ? new Error(`What is shown is incomplete, as this could not be read: ${names}.`) : null}
      retry={() => cache.refetchQueries({ predicate: (query) => failedNames(query).length > 0 })}
    />
  );
}
