import { RANGES, sumOf, totals, useCounts } from '../../api/counts';
import { Segments, useChoice } from '../../ui/choices';
import { Page } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { DecisionsChart, FindingsChart, LatencyChart, ModelsCard, TokensChart, TopFindings } from './charts';
import { Figures } from './figures';
import { FirstRequest } from './first-request';
import { Health } from './health';

export default function Overview() {
  const [range, setRange] = useChoice('range', RANGES);
  const query = useCounts(range, { everyMs: 15_000, isAside: false });
  return (
    <Page
      title="Overview"
      about="What passed through the gateway, and what policy did about it."
      actions={<Segments label="Period" choices={RANGES} value={range} onChange={setRange} />}
    >
      <Loaded query={query}>
        {(counts) =>
          sumOf(totals(counts, 'outcomes')) === 0 ? (
            <div className="grid two-one">
              <FirstRequest period={RANGES[range].title} />
              <Health counts={counts} />
            </div>
          ) : (
            <>
              <Figures counts={counts} />
              <div className="grid two-one">
                <DecisionsChart counts={counts} />
                <Health counts={counts} />
                <FindingsChart counts={counts} />
                <TopFindings counts={counts} />
              </div>
              <div className="grid thirds">
                <LatencyChart counts={counts} />
                <TokensChart counts={counts} />
                <ModelsCard counts={counts} />
              </div>
            </>
          )
        }
      </Loaded>
    </Page>
  );
}
