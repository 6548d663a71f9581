import { VARIABLE_GROUPS, VARIABLES } from './variables';

it('describes every variable', () => {
  const bare = Object.entries(VARIABLES).filter(([, { description }]) => !description?.endsWith('.'));
  expect(bare.map(([name]) => name)).toEqual([]);
});

it('puts every variable in one group of the manual', () => {
  const grouped = VARIABLE_GROUPS.flatMap(({ variables }) => Object.keys(variables));
  expect(grouped.toSorted()).toEqual(Object.keys(VARIABLES).toSorted());
});
