import { useState } from 'react';
import { useSession } from '../../api/session';
import type { Tone } from '../../text/actions';
import { Badge } from '../../ui/badge';
import { Code } from '../../ui/code';
import { type ApiDocument, curlOf, jsonIn, type Operation } from './document';
import { Property, Prose, SchemaTree } from './schema-tree';

const TONES: Record<string, Tone> = { GET: 'info', POST: 'good', PUT: 'hold', PATCH: 'hold', DELETE: 'bad' };

interface Props {
  readonly operation: Operation;
  readonly document: ApiDocument;
}

function Reference({ operation, document }: Props) {
  const { description = 'Needs no key.', parameters, requestBody, responses } = operation;
  const body = jsonIn(requestBody?.content, document);
  return (
    <div className="card-body">
      <p>
        <Prose text={description} />
      </p>
      <Code label="An example request">{curlOf(operation, body, location.origin, useSession().org_id)}</Code>
      <div className="grid halves">
        <div className="stack">
          <h3>Request</h3>
          {parameters.length > 0 && (
            <ul className="schema">
              {parameters.map((each) => (
                <Property
                  key={each.name}
                  name={each.name}
                  schema={{ description: each.description, ...each.schema }}
                  note={`${each.required ? 'required, ' : ''}in the ${each.in}`}
                />
              ))}
            </ul>
          )}
          {body ? <SchemaTree schema={body} marksRequired /> : <p className="muted">It has no body.</p>}
        </div>
        <div className="stack">
          <h3>Answers</h3>
          {Object.entries(responses).map(([status, { content }], at) => {
            const schema = jsonIn(content, document);
            return (
              <details key={status} open={at === 0}>
                <summary>{status === 'default' ? 'An error' : `Status ${status}`}</summary>
                {schema ? (
                  <SchemaTree schema={schema} />
                ) : (
                  <p className="muted">{Object.keys(content ?? {}).join(', ') || 'It has no body.'}</p>
                )}
              </details>
            );
          })}
        </div>
      </div>
    </div>
  );
}

export function OperationRow({ operation, document }: Props) {
  const { method, path, summary } = operation;
  const [isOpen, setIsOpen] = useState(false);
  return (
    <details className="operation" onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
      <summary>
        <Badge tone={TONES[method]}>{method}</Badge>
        <code>{path}</code>
        <span className="muted">{summary}</span>
      </summary>
      {isOpen && <Reference operation={operation} document={document} />}
    </details>
  );
}
