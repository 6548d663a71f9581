import { percentDecoded } from './percent';

/** A path with `.` and `..` resolved. */
export interface ResolvedPath {
  /** `/`, a drive, a network share's `//`, a home folder such as `~`, a variable, or `.` for the working directory. */
  readonly root: string;
  /** The segments start with `..` if the path climbs above a root whose own location is unknown. */
  readonly segments: readonly string[];
}

const DECODINGS = 3;
const WINDOWS_ROOT = /^(?:\\\\[?.]\\)?([a-z]:)[/\\]|^\\\\/i;
const OTHER_ROOT = /^(?:\/|~[^/]*|\$[^/]*|%\w+%[^/]*|[a-z]:)/i;

/**
 * Every file that a path could refer to. That depends on the tool and the system, which may percent-decode the path,
 * end it at a NUL, trim or normalise it, or treat backslashes as separators.
 */
export function interpretationsOf(path: string): ResolvedPath[] {
  const texts = new Set([path]);
  const add = (change: (text: string) => string): void => {
    for (const text of [...texts]) texts.add(change(text));
  };
  for (let layer = 0; layer < DECODINGS; layer += 1) add(percentDecoded);
  add((text) => (text.split('\0', 1)[0] ?? '').trim());
  // Normalize only the look-alikes of dots and separators, since other such characters are legitimate in a name.
  add((text) => text.replace(/[\u2024\u2025\ufe52\uff0e\uff0f\uff3c]/g, (mark) => mark.normalize('NFKC')));
  add((text) => (WINDOWS_ROOT.test(text) ? text : text.replaceAll('\\', '/')));
  return Array.from(texts, resolve);
}

export function resolve(path: string): ResolvedPath {
  const windows = WINDOWS_ROOT.exec(path);
  const opening = (windows ?? OTHER_ROOT.exec(path))?.[0] ?? '';
  const rest = path.slice(opening.length);
  const segments: string[] = [];
  for (const segment of windows
    ? rest
        .toLowerCase()
        .split(/[/\\]/)
        .map((each) => each.trimEnd())
    : rest.split('/')) {
    if (segment === '' || segment === '.') continue;
    if (segment !== '..') segments.push(segment);
    else if (segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (!windows && opening !== '/') segments.push(segment);
  }
  return { root: windows ? `${windows[1]?.toLowerCase() ?? '/'}/` : opening || '.', segments };
}

/** Resolves an entry of a path allow list. A trailing `/*` or `/**` means the same as the folder itself. */
export function folderOf(entry: string): ResolvedPath {
  return resolve(entry.replace(/(?<=[/\\])\*{1,2}$/, ''));
}

export function isInside(path: ResolvedPath, folder: ResolvedPath): boolean {
  return (
    path.root === folder.root &&
    folder.segments.every((segment, index) => path.segments[index] === segment) &&
    path.segments[folder.segments.length] !== '..'
  );
}
