import { Download } from 'lucide-react';
import { useState } from 'react';
import { Link, useSearchParams } from 'wouter';
import { withQuery } from '../../api/client';
import { useRead } from '../../api/hooks';
import { Card, Page } from '../../ui/layout';
import { matches, Search } from '../../ui/search';
import { Empty, Loaded } from '../../ui/states';
import { type ApiDocument, operationsOf } from './document';
import { OperationRow } from './operation-row';

const DOCUMENT = '/openapi.json';

/** A search looks under every tag. */
function Browser({ document, search, onPick }: { document: ApiDocument; search: string; onPick: () => void }) {
  const operations = operationsOf(document);
  const tags = [...new Set(operations.flatMap((each) => each.tags))];
  const [params] = useSearchParams();
  const current = search ? undefined : tags.find((tag) => tag === params.get('tag'));
  const found = operations.filter(({ method, path, summary, tags: own }) =>
    current ? own.includes(current) : matches(search, method, path, summary, ...own),
  );
  return (
    <div className="reference">
      <nav aria-label="Groups of routes">
        {[undefined, ...tags].map((tag) => (
          <Link
            key={tag ?? ''}
            href={withQuery('/console/api', { tag })}
            aria-current={tag === current ? 'true' : undefined}
            onClick={onPick}
          >
            {tag ?? 'All routes'}
          </Link>
        ))}
      </nav>
      <div className="stack">
        {found.length === 0 && <Empty title="No route matches" />}
        {[...new Set(found.flatMap((each) => each.tags))].map((tag) => (
          <Card key={tag} flush title={tag}>
            {found
              .filter((each) => each.tags.includes(tag))
              .map((operation) => (
                <OperationRow key={operation.operationId} operation={operation} document={document} />
              ))}
          </Card>
        ))}
      </div>
    </div>
  );
}

export default function Api() {
  const query = useRead<ApiDocument>(DOCUMENT);
  const [search, setSearch] = useState('');
  return (
    <Page
      title="API"
      about={`Every route of this gateway${query.data ? `, version ${query.data.info.version}` : ''}. The console uses no other.`}
      actions={
        <>
          <Search label="Search routes" value={search} onChange={setSearch} />
          <a className="button" href={DOCUMENT} download="openapi.json">
            <Download aria-hidden />
            openapi.json
          </a>
        </>
      }
    >
      <Loaded query={query}>
        {(document) => <Browser document={document} search={search.trim()} onPick={() => setSearch('')} />}
      </Loaded>
    </Page>
  );
}
