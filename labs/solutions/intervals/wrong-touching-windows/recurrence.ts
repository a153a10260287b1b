// A rule for windows that recur, such as "from nine to five on each of thirty days".

/** Window number k, for k from 0 up to `count`, is the `length` ticks from `first + k * period`. */
export interface Recurrence {
  readonly first: number;
  readonly length: number;
  readonly period: number;
  readonly count: number;
}
