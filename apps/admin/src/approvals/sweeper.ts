import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { Database } from '@sallyport/platform/db';

const SWEEP_MS = 60_000;

/** Erases the text of approval requests that have expired. The routes already hide it from the moment of expiry. */
@Injectable()
export class ApprovalSweeper implements OnModuleInit, OnApplicationShutdown {
  private timer?: NodeJS.Timeout;

  constructor(private readonly database: Database) {}

  async onModuleInit(): Promise<void> {
    this.timer = setInterval(() => void this.sweep(), SWEEP_MS);
    await this.sweep();
  }

  onApplicationShutdown(): void {
    clearInterval(this.timer);
  }

  private async sweep(): Promise<void> {
    const where = { status: 'PENDING', expires_at: { lte: new Date() }, text: { not: null } };
    // If the database is down, the next sweep catches up.
    await this.database.run((db) => db.approval.updateMany({ where, data: { text: null } })).catch(() => undefined);
  }
}
