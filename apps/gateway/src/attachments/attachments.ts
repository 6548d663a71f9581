import { Inject, Injectable } from '@nestjs/common';
import type { VerifyRequest } from '@sallyport/contracts/http-api';
import {
  type File,
  type FileText,
  isRequestError,
  RequestError,
  type ScannerApi,
  SERVICES,
} from '@sallyport/contracts/proto';
import { binaryFormatOf, claimOf } from '@sallyport/detection/attachments';
import { Settings } from '@sallyport/platform/runtime';
import type { Texts } from '@sallyport/proxy/stream-redaction';
import { callContext, type Exchange } from '../exchange';

type InlineFile = Texts['files'][number];

/** What came of a request's files, in the terms that the pipeline takes. */
export interface FileTexts {
  /** One for each file, or none if the scanner failed. */
  readonly texts: string[];
  readonly uninspected: string[];
  readonly failed: string[];
}

const READABLE = 'send text, Markdown, CSV, JSON, HTML, PDF, DOCX, XLSX, PNG or JPEG';

function invalid(message: string): RequestError {
  return new RequestError('invalid', message, 'invalid_attachment');
}

/** Base64 as people send it: wrapped in lines, in the URL alphabet, without padding, or as a data URL. */
function decodeBase64(data: string): Buffer | undefined {
  const text = data
    .replace(/^\s*data:[^,]{0,200};base64,/i, '')
    .replace(/\s+/g, '')
    .replace(/={1,2}$/, '');
  // Node's decoder stops or skips at anything else, which would leave part of the file unread.
  return /[^\w+/-]/.test(text) || text.length % 4 === 1 ? undefined : Buffer.from(text, 'base64');
}

function isImage({ content_type }: InlineFile): boolean {
  return claimOf(content_type) === 'image';
}

function unknownFormat({ path, content_type }: InlineFile): RequestError {
  const claim = claimOf(content_type);
  if (claim === 'other') return invalid(`${path} has a content_type that cannot be read; ${READABLE}`);
  if (claim === 'any') return invalid(`${path} is in a format that cannot be read; ${READABLE}`);
  const claimed = { html: 'text', text: 'text', image: 'an image', document: 'a PDF, DOCX or XLSX file' }[claim];
  return invalid(`${path} is not ${claimed}, though its content_type says so`);
}

/** `messages[0].content[1].file` is in the part `messages[0].content[1]`. */
function partOf(path: string): string {
  return path.replace(/(?<=\])\.\w+$/, '');
}

@Injectable()
export class Attachments {
  constructor(
    @Inject(SERVICES.scanner.fullName) private readonly scanner: ScannerApi,
    private readonly settings: Settings,
  ) {}

  /** Verify's attachments. One that cannot be read is refused. */
  async read(exchange: Exchange, attachments: NonNullable<VerifyRequest['attachments']>): Promise<FileTexts> {
    const files = attachments.map(({ content_type, data }, at) => ({ path: `attachments[${at}]`, content_type, data }));
    this.requireCount(files);
    const contents = files.map((file) => this.contentOf(file, '.data'));
    return outcomeOf(files, await this.extract(exchange, contents), (file) => {
      throw unknownFormat(file);
    });
  }

  /**
   * The files and images inside a proxied request. The provider may know formats that have no reader here, and a
   * conversation may hold more or larger images than the limits allow, so those are declared as uninspected.
   */
  async readInline(exchange: Exchange, files: readonly InlineFile[]): Promise<FileTexts> {
    if (files.length === 0) return { texts: [], failed: [], uninspected: [] };
    const { attachments, attachmentBytes } = this.settings.limits;
    const documents = files.filter((file) => !isImage(file));
    this.requireCount(documents);
    const images = files.filter((file) => isImage(file) && Buffer.byteLength(file.data, 'base64') <= attachmentBytes);
    const newest = images.reverse().slice(0, attachments - documents.length);
    const chosen = [...documents, ...newest];
    const results = await this.extract(
      exchange,
      chosen.map((file) => this.contentOf(file)),
    );
    const skipped: FileText = { text: '', unread: ['image past the limits on attachments'], isUnknown: false };
    return outcomeOf(files, results && files.map((file) => results[chosen.indexOf(file)] ?? skipped), (file) => {
      if (['text', 'html', 'document'].includes(claimOf(file.content_type))) throw unknownFormat(file);
      return isImage(file) ? 'image' : 'file';
    });
  }

  private requireCount(files: readonly InlineFile[]): void {
    const { attachments } = this.settings.limits;
    if (files.length > attachments) throw invalid(`attachments has more than the limit of ${attachments}`);
  }

  private contentOf({ path, content_type, data }: InlineFile, field = ''): File {
    const { attachmentBytes } = this.settings.limits;
    const bytes = decodeBase64(data);
    if (!bytes) throw invalid(`${path}${field} is not base64`);
    if (bytes.length > attachmentBytes) throw invalid(`${path} is larger than the limit of ${attachmentBytes} bytes`);
    return { contentType: content_type, data: bytes };
  }

  /** Undefined if the scanner cannot be reached, or does not finish. */
  private async extract(exchange: Exchange, files: File[]): Promise<FileText[] | undefined> {
    if (files.length === 0) return [];
    const { callTimeoutMs, fileTimeoutMs } = this.settings.limits;
    const call = (sent: File[], limitMs: number) =>
      this.scanner.extract({ files: sent, caller: exchange.principal.key.id }, callContext(exchange, limitMs));
    try {
      if (!files.some(({ data }) => binaryFormatOf(data))) return (await call(files, callTimeoutMs)).files;
      // OCR gets longer than other calls. An empty call beside it tells a frozen scanner from a busy one.
      const [answer] = await Promise.all([call(files, fileTimeoutMs), call([], callTimeoutMs)]);
      return answer.files;
    } catch (error) {
      if (isRequestError(error, 'unavailable')) return undefined;
      throw error;
    }
  }
}

function outcomeOf(
  files: readonly InlineFile[],
  results: readonly FileText[] | undefined,
  whenUnknown: (file: InlineFile) => string,
): FileTexts {
  if (!results) return { texts: [], uninspected: [], failed: ['extraction'] };
  const uninspected = files.flatMap((file, index) => {
    const { problem, isUnknown, unread = [] } = results[index] ?? {};
    if (problem) throw invalid(`${file.path} ${problem}`);
    return (isUnknown ? [whenUnknown(file)] : unread).map((what) => `${partOf(file.path)}: ${what}`);
  });
  return { texts: results.map(({ text }) => text), uninspected, failed: [] };
}
