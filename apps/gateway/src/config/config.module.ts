import { Module } from '@nestjs/common';
import { ConfigCache } from './config-cache';

/** Every organization's configuration, kept in memory. */
@Module({
  providers: [ConfigCache],
  exports: [ConfigCache],
})
export class ConfigModule {}
