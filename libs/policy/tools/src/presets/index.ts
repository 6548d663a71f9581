import { customerSupport } from './customer-support';
import { dataPipeline } from './data-pipeline';
import { defaultPreset } from './default';
import { devops } from './devops';
import { ecommerce } from './ecommerce';
import { finance } from './finance';
import { healthcare } from './healthcare';
import { hrAgent } from './hr-agent';
import { internalAgent } from './internal-agent';
import { legal } from './legal';
import { mcpServer } from './mcp-server';
import type { BuiltInPreset } from './preset';
import { research } from './research';

export const PRESETS: readonly BuiltInPreset[] = [
  defaultPreset,
  mcpServer,
  internalAgent,
  customerSupport,
  finance,
  healthcare,
  devops,
  dataPipeline,
  hrAgent,
  legal,
  ecommerce,
  research,
];

export const PRESET_NAMES: readonly string[] = PRESETS.map(({ name }) => name);
