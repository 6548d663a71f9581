import type { Figure } from '../scenario';
import { verdictOf } from '../targets';

export function shown(value: number): string {
  return Number.isFinite(value) ? value.toLocaleString('en', { maximumSignificantDigits: 3 }) : 'unknown';
}

export function labelOf({ of, what }: Figure): string {
  return of ? `${of}: ${what}` : what;
}

export function lineOf(figure: Figure): string {
  const { value, unit, spread, target, missing } = figure;
  const notes = [
    spread && spread[0] < spread[1] && `(${shown(spread[0])} to ${shown(spread[1])})`,
    missing && `(${missing})`,
    target && `target ${target.bound} ${shown(target.limit)}: ${verdictOf(figure)}`,
  ];
  const measured = missing ? '-'.padStart(8) : `${shown(value).padStart(8)} ${unit}`;
  return `  ${labelOf(figure).padEnd(60)}${[measured, ...notes].filter(Boolean).join('  ')}`;
}
