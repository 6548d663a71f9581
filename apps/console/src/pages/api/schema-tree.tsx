import { objectsIn, type Schema, typeOf } from './document';

export function Property({ name, schema, note }: { name: string; schema: Schema; note?: string }) {
  const nested = objectsIn(schema).length > 0;
  return (
    <li>
      <code>{name}</code> <span className="muted">{typeOf(schema)}</span> {note && <span className="note">{note}</span>}
      {schema.default !== undefined && <span className="muted"> The default is {JSON.stringify(schema.default)}.</span>}
      {schema.description && (
        <p>
          <Prose text={schema.description} />
        </p>
      )}
      {nested && (
        <details>
          <summary>Fields of {name}</summary>
          <SchemaTree schema={schema} />
        </details>
      )}
    </li>
  );
}

export function SchemaTree({ schema, marksRequired }: { schema: Schema; marksRequired?: boolean }) {
  const objects = objectsIn(schema);
  return (
    <>
      {!schema.properties && <p className="muted">{typeOf(schema)}</p>}
      {objects.map(({ properties = {}, required = [] }, at) => (
        <ul key={at} className="schema">
          {Object.entries(properties).map(([name, inner]) => (
            <Property
              key={name}
              name={name}
              schema={inner}
              note={marksRequired && required.includes(name) ? 'required' : undefined}
            />
          ))}
        </ul>
      ))}
    </>
  );
}

/** A description, whose only Markdown is code between backticks. */
export function Prose({ text }: { text: string }) {
  return text.split('`').map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part));
}
