import { PageTabs } from '../../ui/choices';
import { Page } from '../../ui/layout';
import { BuiltInRules } from './built-in-rules';
import { ContentFilters } from './content-filters';
import { CustomRules } from './custom-rules';
import { Settings } from './settings';
import { ToolPresets } from './tool-presets';

const TABS = {
  custom: { title: 'Custom rules', content: <CustomRules /> },
  'built-in': { title: 'Built-in rules', content: <BuiltInRules /> },
  filters: { title: 'Content filters', content: <ContentFilters /> },
  presets: { title: 'Tool presets', content: <ToolPresets /> },
  settings: { title: 'Settings', content: <Settings /> },
};

export default function Detection() {
  return (
    <Page title="Detection" about="What is looked for. Policy then decides what to do about it.">
      <PageTabs label="Detection" tabs={TABS} />
    </Page>
  );
}
