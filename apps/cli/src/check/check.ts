import { RequestError, type Segment, type Source } from '@sallyport/contracts/proto';
import { Settings } from '@sallyport/platform/runtime';
import { PolicyService } from '@sallyport/policy-service';
import {
  inspect,
  type InspectionConfig,
  type Ports,
  replaceByType,
  SECOND_OPINION,
  usesScreen,
} from '@sallyport/policy/pipeline';
import { ScannerService } from '@sallyport/scanner-service';
import { offlineConfig } from '../policy/offline-config';
import { PolicyFile } from '../policy/policy-file';
import { ACTION_STATUS, NOT_INSPECTED_STATUS } from './exit-status';
import { type Input, readInput } from './read-input';
import { findingsOf, formatReport, printable, type Report } from './report';

export interface CheckOptions {
  readonly json?: boolean;
  readonly source: Source;
  readonly policy?: string;
  readonly models?: boolean;
}

/** Runs the gateway's pipeline in this process, under the starter rules or a policy file, and records nothing. */
export async function check(files: readonly string[], options: CheckOptions): Promise<void> {
  const { json, source } = options;
  const settings = new Settings(process.env);
  const { limits } = settings;
  const file = options.policy === undefined ? undefined : await PolicyFile.read(options.policy);
  const local = options.models ? await (await import('./local-models')).localModels(settings) : undefined;
  const offline = offlineConfig(file, local?.models);
  // The screen needs no download, so it runs without --models too.
  const config = { ...offline, usesScreen: usesScreen(settings.models, offline.settings) };
  const [scanner, policy] = [new ScannerService(settings), new PolicyService()];
  const ports: Ports = {
    scan: (request) => scanner.scan(request, { requestId: 'check', deadline: Date.now() + limits.callTimeoutMs }),
    evaluate: async (request) => (await policy.evaluate(request)).decision,
    models: local?.port,
  };
  // A reader such as `head` may leave early. The exit status still counts.
  process.stdout.on('error', () => undefined);
  if (files.length === 0 && process.stdin.isTTY) console.error('Reading standard input; end it with Ctrl-D.');

  let status = 0;
  for (const path of files.length > 0 ? files : ['-']) {
    const file = path === '-' ? 'stdin' : path;
    try {
      const report = await reportOn(file, await readInput(path, limits, scanner), source, ports, config);
      console.log(json ? JSON.stringify(report) : formatReport(report));
      status = Math.max(status, report.uninspected ? NOT_INSPECTED_STATUS : ACTION_STATUS[report.action]);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      if (json) console.log(JSON.stringify({ file, error: error.message }));
      console.error(`sallyport: ${printable(file)} was not inspected: ${error.message}`);
      status = NOT_INSPECTED_STATUS;
    }
  }
  await Promise.all([scanner.onApplicationShutdown(), local?.close()]);
  process.exitCode = status;
}

async function reportOn(
  file: string,
  { text, isExtracted, unread }: Input,
  source: Source,
  ports: Ports,
  config: InspectionConfig,
): Promise<Report> {
  const segment: Segment = { text, source, location: 'prompt', unfinished: false };
  const inspection = await inspect(ports, config, {
    segments: [segment],
    filesFrom: isExtracted ? 0 : undefined,
    subject: { groupIds: [] },
    caller: 'check',
    replace: replaceByType,
  });
  // The screen has read all of a text that lacks a second opinion.
  const failed = inspection.degraded.filter((name) => name !== SECOND_OPINION);
  if (failed.length > 0) throw new RequestError('unavailable', `${failed.join(', ')} failed`);
  if (inspection.uninspected.length > 0) throw new RequestError('unavailable', 'the models ran out of time');
  const { action, decidingRule } = inspection.decision;
  return {
    file,
    action,
    rule: decidingRule,
    findings: findingsOf(segment, inspection),
    uninspected: unread.length > 0 ? unread : undefined,
  };
}
