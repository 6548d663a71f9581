import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import {
  type CallContext,
  type ExtractRequest,
  type ExtractResponse,
  type File,
  type FileText,
  type FindThreatsRequest,
  type FindThreatsResponse,
  isRequestError,
  RequestError,
  type ScannerApi,
  type ScannerConfig,
  type ScanRequest,
  type ScanResponse,
  textTooLarge,
  type TryPatternRequest,
  type TryPatternResponse,
} from '@sallyport/contracts/proto';
import { binaryFormatOf, declaredKindOf } from '@sallyport/detection/attachments';
import { packageFile, poolSize, Settings, WorkerPool } from '@sallyport/platform/runtime';
import { LRUCache } from 'lru-cache';
import { NeedsIsolation } from './custom-patterns';
import { BinaryFiles } from './files/binary-files';
import { CONFIG_ROOM, type Responses, type Task, type TaskName, Tasks, weightOf } from './tasks';

/** Up to this much text is scanned on the event loop, where it costs less than the trip to a worker. */
const INLINE_LENGTH = 16 * 1024;
/** A segment costs about as much as this much text, however short it is. */
const SEGMENT_COST = 128;
/** A heavier configuration would take too long to compile on the event loop. */
const INLINE_WEIGHT = 1_000_000;

type Pool = WorkerPool<Task, Responses[TaskName]>;

/** Decides where each task runs: on the event loop, among the workers for large texts, or among those for admins' patterns. */
@Injectable()
export class ScannerService implements ScannerApi, OnApplicationShutdown {
  private readonly configs = new LRUCache<string, ScannerConfig>({ maxSize: CONFIG_ROOM, sizeCalculation: weightOf });
  private readonly inline: Tasks;
  private readonly workers: Pool;
  /** Apart from the others, so that a pattern that runs away holds up no organization but its own. */
  private readonly isolated: Pool;
  private readonly binaryFiles: BinaryFiles;
  private readonly textBytes: number;

  constructor({ credintFile, limits }: Settings) {
    this.textBytes = limits.textBytes;
    this.binaryFiles = new BinaryFiles(limits);
    const pool = (size: number, isIsolated: boolean): Pool =>
      new WorkerPool({
        file: packageFile('dist/workers/scan.js'),
        size,
        queueLength: 512,
        workerData: { isInline: false, isIsolated, credintFile },
      });
    this.inline = new Tasks({ isInline: true, credintFile });
    this.workers = pool(poolSize(8), false);
    this.isolated = pool(poolSize(8) + 1, true);
  }

  async scan(request: ScanRequest, context: CallContext): Promise<ScanResponse> {
    const { configDigest, segments, caller } = request;
    if (request.config) this.configs.set(configDigest, request.config);
    const config = this.configs.get(configDigest);
    if (!config) throw new RequestError('config_missing', 'the scanner lacks this configuration');

    const cost = segments.reduce((sum, { text }) => sum + text.length + SEGMENT_COST, 0);
    try {
      if (cost <= INLINE_LENGTH && weightOf(config) <= INLINE_WEIGHT)
        return this.inline.run({ name: 'scan', request: Object.assign({}, request, { config }) });
    } catch (error) {
      if (!(error instanceof NeedsIsolation)) throw error;
    }
    const [pool, turn] = config.patterns.length > 0 ? [this.isolated, configDigest] : [this.workers, caller];
    const send = (given?: ScannerConfig): Promise<ScanResponse> =>
      runIn(pool, { name: 'scan', request: { ...request, config: given } }, turn, context);
    // A configuration is copied to a worker only if the worker lacks it.
    return send().catch((error: unknown) => {
      if (!isRequestError(error, 'config_missing')) throw error;
      return send(config);
    });
  }

  async findThreats(request: FindThreatsRequest, context: CallContext): Promise<FindThreatsResponse> {
    const task = { name: 'findThreats', request } as const;
    // These patterns cost several times what the rules do.
    return request.content.length <= INLINE_LENGTH / 4
      ? this.inline.run(task)
      : runIn(this.workers, task, request.caller, context);
  }

  /** One file after another, so that a request holds one place in a queue, and stops at the first that is refused. */
  async extract({ files, caller }: ExtractRequest, context: CallContext): Promise<ExtractResponse> {
    const texts: FileText[] = [];
    const picturesUntil = this.binaryFiles.picturesUntil(context);
    let size = 0;
    for (const file of files) {
      const text = await this.readFile(file, caller, context, picturesUntil);
      size += Buffer.byteLength(text.text);
      if (size > this.textBytes) throw textTooLarge(this.textBytes);
      texts.push(text);
      if (text.problem) break;
    }
    return { files: texts };
  }

  tryPattern(request: TryPatternRequest, context: CallContext): Promise<TryPatternResponse> {
    return runIn(this.isolated, { name: 'tryPattern', request }, request.caller, context);
  }

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.workers.close(), this.isolated.close(), this.binaryFiles.close()]);
  }

  private async readFile(file: File, caller: string, context: CallContext, picturesUntil: number): Promise<FileText> {
    const task = { name: 'readText', request: file } as const;
    const asText = async (): Promise<FileText> =>
      file.data.length <= INLINE_LENGTH ? this.inline.run(task) : runIn(this.workers, task, caller, context);
    if (!binaryFormatOf(file.data)) return asText();
    const read = await this.binaryFiles.read(file.data, caller, context, picturesUntil);
    if (read.problem || read.isUnknown || !['text', 'html'].includes(declaredKindOf(file.contentType))) return read;
    // A binary file that is declared as text may be read as text by its receiver, so both readings are inspected.
    return { ...read, text: [read.text, (await asText()).text].filter(Boolean).join('\n\n') };
  }
}

function runIn<Name extends TaskName>(
  pool: Pool,
  task: Task<Name>,
  turn: string,
  context: CallContext,
): Promise<Responses[Name]> {
  return pool.run(task, turn, context) as Promise<Responses[Name]>;
}
