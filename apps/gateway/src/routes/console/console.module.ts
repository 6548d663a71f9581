import { Module } from '@nestjs/common';
import { AuthModule } from '../../auth/auth.module';
import { ProxyModule } from '../../proxy/proxy.module';
import { HealthModule } from '../health/health.module';
import { SessionRoutes } from './session-routes';
import { StatusRoute } from './status-route';

/** The console's sign-in and status routes. */
@Module({
  imports: [AuthModule, HealthModule, ProxyModule],
  providers: [SessionRoutes, StatusRoute],
})
export class ConsoleModule {}
