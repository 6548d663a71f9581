import { Module } from '@nestjs/common';
import { SERVICES } from '@sallyport/contracts/proto';
import { CheckpointSigner } from '@sallyport/platform/audit-records';
import { Keyring } from '@sallyport/platform/crypto';
import { AuditService } from './audit.service';
import { Exporter } from './exporter';
import { Retention } from './retention';
import { Sealer } from './sealer';
import { Forwarder } from './sinks/forwarder';

@Module({
  providers: [
    Sealer,
    Exporter,
    Forwarder,
    Retention,
    {
      provide: CheckpointSigner,
      inject: [Keyring],
      useFactory: ({ chainMac }: Keyring) => new CheckpointSigner(chainMac),
    },
    { provide: SERVICES.audit.fullName, useClass: AuditService },
  ],
  exports: [SERVICES.audit.fullName],
})
export class AuditModule {}
