import { Module } from '@nestjs/common';
import { AdminClientModule } from '../../admin-client/admin-client.module';
import { InspectionModule } from '../../inspection/inspection.module';
import { AuditModule } from '../audit/audit.module';
import { Backtest } from './backtest';
import { PatternTester } from './pattern-tester';
import { Simulator } from './simulator';
import { ToolPolicyTester } from './tool-policy-tester';

/** The routes that try a policy out, and store nothing. */
@Module({
  imports: [AdminClientModule, AuditModule, InspectionModule],
  providers: [Simulator, Backtest, PatternTester, ToolPolicyTester],
})
export class PolicyToolsModule {}
