import { fromNow, moment } from '../text/format';

export function Relative({ time }: { time: string }) {
  return (
    <time dateTime={time} title={moment(time)}>
      {fromNow(time)}
    </time>
  );
}
