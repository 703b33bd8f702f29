import { formatDelay, latenessOf } from "../model/run";

export function Delay({ seconds }: { seconds: number }) {
  return <span class={`delay ${latenessOf(seconds)}`}>{formatDelay(seconds)}</span>;
}
