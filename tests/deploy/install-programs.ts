import { pathOf, PROGRAMS } from './programs';

/** Before any test, so that two workers do not install the same program at once. */
export default function installPrograms(): void {
  PROGRAMS.forEach(pathOf);
}
