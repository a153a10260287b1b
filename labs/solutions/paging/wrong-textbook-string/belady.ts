// Wrong: the textbook's string shows the anomaly for three frames alone.

export function anomaly(): number[] {
  return [1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5];
}
