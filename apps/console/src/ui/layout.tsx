import { type ReactNode, useEffect, useId } from 'react';

interface Headed {
  readonly title: ReactNode;
  readonly about?: ReactNode;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

export function Page({ title, about, actions, children }: Headed & { title: string }) {
  useEffect(() => {
    document.title = `${title} · Sallyport`;
  }, [title]);
  return (
    <>
      <header className="heading">
        <div>
          <h1>{title}</h1>
          <p className="muted">{about}</p>
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </>
  );
}

/** `flush` is for a table or a list that runs to the card's edges. */
export function Card({ title, about, actions, flush, children }: Headed & { flush?: boolean }) {
  const id = useId();
  return (
    <section className="card" aria-labelledby={id}>
      <header className="heading">
        <div>
          <h2 id={id}>{title}</h2>
          {about && <p className="muted">{about}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {flush ? children : <div className="card-body">{children}</div>}
    </section>
  );
}

/** Names and their values. One with no value is left out. */
export function Facts({ facts }: { facts: Readonly<Record<string, ReactNode>> }) {
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, value]) => Boolean(value) || value === 0)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** A name, with a line of detail under it. */
export function Titled({ title, detail }: { title: ReactNode; detail?: ReactNode }) {
  return (
    <div className="titled">
      <strong>{title}</strong>
      {detail && <span className="muted">{detail}</span>}
    </div>
  );
}
