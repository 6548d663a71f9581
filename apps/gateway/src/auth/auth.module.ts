import { Module } from '@nestjs/common';
import { ConfigModule } from '../config/config.module';
import { Authenticator } from './authenticator';
import { FailedAttempts } from './failed-attempts';
import { Sessions } from './sessions';

/** Turns a credential into a principal. */
@Module({
  imports: [ConfigModule],
  providers: [Authenticator, FailedAttempts, Sessions],
  exports: [Authenticator, Sessions],
})
export class AuthModule {}
