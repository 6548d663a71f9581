import type { Role } from '@sallyport/contracts/proto';
import {
  BookOpen,
  FlaskConical,
  Inbox,
  KeyRound,
  LayoutDashboard,
  type LucideIcon,
  Power,
  Radar,
  Scale,
  ScrollText,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import Overview from '../pages/overview/overview';

export interface PageEntry {
  readonly path: string;
  readonly title: string;
  readonly group: string;
  readonly icon: LucideIcon;
  /** The lowest role that its routes take. */
  readonly role: Role;
  readonly View: ComponentType;
}

function page(
  name: string,
  title: string,
  group: string,
  icon: LucideIcon,
  role: Role,
  load: () => Promise<{ default: ComponentType }>,
): PageEntry {
  return { path: `/console/${name}`, title, group, icon, role, View: lazy(load) };
}

export const PAGES: readonly PageEntry[] = [
  { path: '/', title: 'Overview', group: 'Monitor', icon: LayoutDashboard, role: 'reviewer', View: Overview },
  page('audit', 'Audit', 'Monitor', ScrollText, 'reviewer', () => import('../pages/audit/audit')),
  page('approvals', 'Approvals', 'Respond', Inbox, 'reviewer', () => import('../pages/approvals/approvals')),
  page('kill-switch', 'Kill switch', 'Respond', Power, 'admin', () => import('../pages/kill-switch/kill-switch')),
  page('policy', 'Policy', 'Protect', Scale, 'admin', () => import('../pages/policy/policy')),
  page('detection', 'Detection', 'Protect', Radar, 'admin', () => import('../pages/detection/detection')),
  page('playground', 'Playground', 'Protect', FlaskConical, 'admin', () => import('../pages/playground/playground')),
  page('access', 'Access', 'Set up', KeyRound, 'admin', () => import('../pages/access/access')),
  page('api', 'API', 'Set up', BookOpen, 'client', () => import('../pages/api/api')),
];
