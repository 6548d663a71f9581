import { roleCovers } from '@sallyport/contracts/proto';
import { useMutation } from '@tanstack/react-query';
import { LogOut, Menu, Moon, Sun, X } from 'lucide-react';
import { Fragment, useState } from 'react';
import { Link } from 'wouter';
import { forgetSession, SESSION } from '../api/cache';
import { call } from '../api/client';
import { usePendingCount } from '../api/lookups';
import { useSession } from '../api/session';
import { capitalized } from '../text/format';
import { Button } from '../ui/button';
import { Titled } from '../ui/layout';
import { toast } from '../ui/toast';
import logo from './logo.svg';
import { PAGES } from './pages';
import { useTheme } from './theme';

function Account() {
  const { name, role } = useSession();
  const { isDark, flip } = useTheme();
  const signOut = useMutation({
    mutationFn: () => call('DELETE', SESSION),
    onSuccess: () => forgetSession(),
    onError: ({ message }) => toast(`Signing out failed: ${message}`, 'bad'),
  });
  return (
    <div className="account">
      <Titled title={name} detail={capitalized(role)} />
      <Button
        kind="quiet"
        icon={isDark ? Sun : Moon}
        aria-label={`Use the ${isDark ? 'light' : 'dark'} theme`}
        onPress={flip}
      />
      <Button
        kind="quiet"
        icon={LogOut}
        aria-label="Sign out"
        isPending={signOut.isPending}
        onPress={() => signOut.mutate()}
      />
    </div>
  );
}

/** On a narrow screen it is a bar, which opens. */
export function Sidebar({ path }: { path: string }) {
  const { role, org_name } = useSession();
  const [isOpen, setIsOpen] = useState(false);
  const pending = usePendingCount();
  const pages = PAGES.filter((page) => roleCovers(role, page.role));
  return (
    <header className={isOpen ? 'sidebar open' : 'sidebar'}>
      <div className="brand">
        <img src={logo} alt="" width={32} height={32} />
        <Titled title="Sallyport" detail={org_name} />
        <Button
          kind="quiet"
          icon={isOpen ? X : Menu}
          aria-label="Menu"
          aria-expanded={isOpen}
          onPress={() => setIsOpen(!isOpen)}
        />
      </div>
      <nav aria-label="Pages">
        {pages.map((page, index) => (
          <Fragment key={page.path}>
            {page.group !== pages[index - 1]?.group && <span className="nav-group">{page.group}</span>}
            <Link
              href={page.path}
              aria-current={page.path === path ? 'page' : undefined}
              onClick={() => setIsOpen(false)}
            >
              <page.icon aria-hidden />
              {page.title}
              {page.title === 'Approvals' && Boolean(pending) && (
                <span className="count">
                  {pending}
                  <span className="unseen"> waiting</span>
                </span>
              )}
            </Link>
          </Fragment>
        ))}
      </nav>
      <Account />
    </header>
  );
}
