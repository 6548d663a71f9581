import { roleCovers } from '@sallyport/contracts/proto';
import { Compass, Lock } from 'lucide-react';
import { Component, type ReactNode, Suspense, useEffect, useRef } from 'react';
import { Redirect, useLocation } from 'wouter';
import { useStatus } from '../api/lookups';
import { useSession } from '../api/session';
import { FailedAsides } from '../ui/failed-asides';
import { Page } from '../ui/layout';
import { Empty, Failure, Loading, Notice } from '../ui/states';
import { PAGES } from './pages';
import { Sidebar } from './sidebar';

/** A page's script can be gone after an upgrade, and loading the console again mends that. */
class Guard extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error: new Error(`this page could not be shown: ${error.message}`) };
  }

  override render(): ReactNode {
    return this.state.error ? (
      <Failure error={this.state.error} retry={() => location.reload()} />
    ) : (
      this.props.children
    );
  }
}

/** Shows the warnings that apply to every page, such as monitor mode or a stale configuration. */
function Warnings() {
  const { data } = useStatus();
  return (
    <>
      {data?.enforcement === 'monitor' && (
        <Notice tone="caution">
          <strong>Monitor mode.</strong> Rules are recorded, but none changes or refuses a request.
        </Notice>
      )}
      {data?.config_stale && (
        <Notice tone="bad">
          This gateway is cut off from the database, and serves the last configuration that it saw.
        </Notice>
      )}
    </>
  );
}

function Content({ path }: { path: string }) {
  const { role } = useSession();
  const page = PAGES.find((each) => each.path === path);
  if (page && roleCovers(role, page.role)) return <page.View />;
  if (path === '/' || path === '/console')
    return <Redirect replace to={PAGES.find((each) => roleCovers(role, each.role))?.path ?? '/'} />;
  return (
    <Page title={page?.title ?? 'Not found'}>
      {page ? (
        <Empty icon={Lock} title={`This page needs the role ${page.role}`} />
      ) : (
        <Empty icon={Compass} title="There is no such page" />
      )}
    </Page>
  );
}

export function Shell() {
  const path = useLocation()[0].replace(/(.)\/$/, '$1');
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [path]);
  return (
    <div className="shell">
      <a className="skip" href="#main">
        Skip to the page
      </a>
      <Sidebar path={path} />
      <main id="main" ref={main} tabIndex={-1} className="stack">
        <Warnings />
        <FailedAsides />
        <Guard key={path}>
          <Suspense fallback={<Loading />}>
            <Content path={path} />
          </Suspense>
        </Guard>
      </main>
    </div>
  );
}
