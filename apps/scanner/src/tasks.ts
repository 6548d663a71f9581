import {
  type File,
  type FileText,
  type FindThreatsRequest,
  type FindThreatsResponse,
  RequestError,
  type ScannerConfig,
  type ScanRequest,
  type ScanResponse,
  type TryPatternRequest,
  type TryPatternResponse,
} from '@sallyport/contracts/proto';
import { attachmentText, bufferOf } from '@sallyport/detection/attachments';
import { LRUCache } from 'lru-cache';
import { findThreats } from './find-threats';
import { OrgScanner, type ScanPlace } from './org-scanner';
import { tryPattern } from './try-pattern';

interface Requests {
  scan: ScanRequest;
  findThreats: FindThreatsRequest;
  readText: File;
  tryPattern: TryPatternRequest;
}

export interface Responses {
  scan: ScanResponse;
  findThreats: FindThreatsResponse;
  readText: FileText;
  tryPattern: TryPatternResponse;
}

export type TaskName = keyof Requests;

export interface Task<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly request: Requests[Name];
}

/** Roughly the bytes that one thread may spend on compiled configurations. */
export const CONFIG_ROOM = 256 * 1024 * 1024;

/** Roughly the bytes that a configuration takes once compiled, capped because a cache drops an entry larger than itself. */
export function weightOf({ patterns, keywordFilters, allowList, canaryTokens }: ScannerConfig): number {
  const keywords = keywordFilters.reduce((sum, filter) => sum + filter.keywords.length, 0);
  const ofPatterns = patterns.reduce((sum, { pattern }) => sum + 20_000 + 500 * pattern.length, 0);
  const bytes = 16_000 + ofPatterns + 500 * keywords + 200 * allowList.length + 5000 * canaryTokens.length;
  return Math.min(bytes, CONFIG_ROOM);
}

/** The scanner's work, on whichever thread calls it. */
export class Tasks {
  private readonly scanners = new LRUCache<string, OrgScanner>({ maxSize: CONFIG_ROOM });
  private readonly handlers: { [Name in TaskName]: (request: Requests[Name]) => Responses[Name] } = {
    scan: (request) => this.scannerFor(request).scan(request),
    findThreats,
    readText,
    tryPattern,
  };

  constructor(private readonly place: ScanPlace) {}

  run<Name extends TaskName>({ name, request }: Task<Name>): Responses[Name] {
    return this.handlers[name](request);
  }

  private scannerFor({ configDigest, config }: ScanRequest): OrgScanner {
    const known = this.scanners.get(configDigest);
    if (known) return known;
    if (!config) throw new RequestError('config_missing', 'the scanner lacks this configuration');
    const scanner = new OrgScanner(config, this.place);
    this.scanners.set(configDigest, scanner, { size: weightOf(config) });
    return scanner;
  }
}

function readText({ contentType, data }: File): FileText {
  const text = attachmentText(contentType, bufferOf(data));
  return { text: text ?? '', unread: [], isUnknown: text === undefined };
}
