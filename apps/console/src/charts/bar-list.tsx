import { Link } from 'wouter';
import { whole } from '../text/format';

export interface Bar {
  readonly name: string;
  readonly count: number;
  readonly href: string;
}

/** Largest first. */
export function BarList({ bars }: { bars: readonly Bar[] }) {
  const most = bars[0]?.count ?? 1;
  return (
    <ul className="bar-list">
      {bars.map(({ name, count, href }) => (
        <li key={name}>
          <Link href={href}>
            <i style={{ width: `${(100 * count) / most}%` }} />
            <span>{name}</span>
            <b>{whole(count)}</b>
          </Link>
        </li>
      ))}
    </ul>
  );
}
