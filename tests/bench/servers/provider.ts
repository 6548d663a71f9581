// The mock provider, a process of its own. It is on bare sockets so that it takes little CPU from the contenders.
import { createServer, type Socket } from 'node:net';
import { chunk, completion } from '../../support/chat-scripts';
import { paragraphs, SENSITIVE, streamedPieces } from '../prompts';
import { ANSWER_LENGTH, type Arrivals, noArrivals, type StreamRequest } from './provider-protocol';

const VALUES = SENSITIVE.map((value) => Buffer.from(value));
const PLACEHOLDER = Buffer.from('[REDACTED-');
const STREAM = /"stream": ?true/;
const SLOT = '"<text>"';
const [ANSWER_START, ANSWER_END] = JSON.stringify(completion({ content: '<text>' })).split(SLOT);
const [CHUNK_START, CHUNK_END] = JSON.stringify(chunk({ content: '<text>' })).split(SLOT);

let arrivals: Arrivals = noArrivals();
let answered = 0;

function sendJson(socket: Socket, json: string): void {
  socket.write(
    `HTTP/1.1 200 OK\r\ncontent-type: application/json\r\ncontent-length: ${Buffer.byteLength(json)}\r\n\r\n${json}`,
  );
}

/** One event, in an HTTP chunk of its own. */
function event(data: string): string {
  return `${(Buffer.byteLength(data) + 8).toString(16)}\r\ndata: ${data}\n\n\r\n`;
}

function sendStream(socket: Socket, { seed, max_tokens, model }: StreamRequest): void {
  const start = 'HTTP/1.1 200 OK\r\ncontent-type: text/event-stream\r\ntransfer-encoding: chunked\r\n\r\n';
  const role = event(JSON.stringify(chunk({ role: 'assistant' })));
  const end = `${event(JSON.stringify(chunk({}, 'stop')))}${event('[DONE]')}0\r\n\r\n`;
  const events = streamedPieces(max_tokens, seed).map((text) => event(CHUNK_START + JSON.stringify(text) + CHUNK_END));
  const gapMs = Number(/every-(\d+)-ms/.exec(model)?.[1]);
  if (!gapMs) return void socket.write(start + role + events.join('') + end);

  socket.write(start + role);
  const timer = setInterval(() => {
    const next = socket.destroyed ? undefined : events.shift();
    socket.write(next ?? end);
    if (!next) clearInterval(timer);
  }, gapMs);
}

function answer(socket: Socket, head: string, body: Buffer): void {
  if (head.startsWith('GET /arrivals')) {
    sendJson(socket, JSON.stringify(arrivals));
    arrivals = noArrivals();
    return;
  }
  if (!/^POST \S*\/chat\/completions/.test(head) || body.length === 0)
    return void socket.end('HTTP/1.1 400 Bad Request\r\nconnection: close\r\ncontent-length: 0\r\n\r\n');

  arrivals.requests += 1;
  if (VALUES.some((value) => body.includes(value))) arrivals.sensitive += 1;
  if (body.includes(PLACEHOLDER)) arrivals.redacted += 1;
  if (STREAM.test(body.toString('latin1'))) sendStream(socket, JSON.parse(body.toString()) as StreamRequest);
  else sendJson(socket, ANSWER_START + JSON.stringify(paragraphs(ANSWER_LENGTH, answered++)) + ANSWER_END);
}

/** Every contender sends one request at a time on a connection, with its length. */
function serve(socket: Socket): void {
  let parts: Buffer[] = [];
  let [size, bodyAt, end, head] = [0, 0, Infinity, ''];
  const joined = (): Buffer => (parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts));
  socket.on('error', () => undefined);
  socket.on('data', (part) => {
    parts.push(part);
    size += part.length;
    if (end === Infinity) {
      const bytes = joined();
      bodyAt = bytes.indexOf('\r\n\r\n') + 4;
      if (bodyAt < 4) return;
      head = bytes.toString('latin1', 0, bodyAt);
      end = bodyAt + Number(/^content-length: *(\d+)/im.exec(head)?.[1] ?? 0);
    }
    if (size < end) return;
    answer(socket, head, joined().subarray(bodyAt));
    [parts, size, end] = [[], 0, Infinity];
  });
}

createServer({ noDelay: true }, serve).listen(Number(process.argv[2]), '127.0.0.1');
