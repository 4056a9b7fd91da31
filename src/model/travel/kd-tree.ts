const LEAF_SIZE = 12;

interface Query {
  readonly centre: number;
  /** The square of the farthest distance that still matters. */
  limit: number;
  readonly meet: (point: number, square: number) => void;
  /** What can be skipped: single points, and whole ranges by their middle. */
  readonly taken?: { readonly points: Uint8Array; readonly ranges: Uint8Array };
}

/** A k-d tree over points in space. It is implicit: the middle of each range of `order` splits that range. */
export class KdTree {
  private readonly order: Int32Array;
  /** By place in `order`: the axis on which the point there splits its range. */
  private readonly axes: Uint8Array;

  /** `points` holds x, y and z of each point in turn. */
  constructor(private readonly points: Float64Array) {
    this.order = new Int32Array(points.length / 3).map((_, point) => point);
    this.axes = new Uint8Array(this.order.length);
    this.split(0, this.order.length);
  }

  /** The other points that are at most `radius` from a point. */
  within(centre: number, radius: number): number[] {
    const found: number[] = [];
    this.visit({ centre, limit: radius * radius, meet: (point) => found.push(point) });
    return found;
  }

  /** As `within`, but a point that has been accepted is never met again, and takes no more time. */
  taker(): (centre: number, radius: number, accepts: (point: number) => boolean) => number[] {
    const taken = { points: new Uint8Array(this.order.length), ranges: new Uint8Array(this.order.length) };
    return (centre, radius, accepts) => {
      const found: number[] = [];
      const meet = (point: number): void => {
        if (taken.points[point] || !accepts(point)) return;
        taken.points[point] = 1;
        found.push(point);
      };
      taken.points[centre] = 1;
      this.visit({ centre, limit: radius * radius, meet, taken });
      return found;
    };
  }

  /** The `count` other points nearest to a point and within `radius` of it, nearest first. */
  nearest(centre: number, count: number, radius = Infinity): number[] {
    const found: number[] = [];
    const squares: number[] = [];
    const query: Query = {
      centre,
      limit: radius * radius,
      meet(point, square) {
        let rank = found.length;
        for (; rank > 0 && squares[rank - 1] > square; rank--) {
          found[rank] = found[rank - 1];
          squares[rank] = squares[rank - 1];
        }
        found[rank] = point;
        squares[rank] = square;
        if (found.length > count) found.pop();
        if (found.length === count) query.limit = squares[count - 1];
      },
    };
    this.visit(query);
    return found;
  }

  /** Meets the points of a range that are within the limit. Returns whether all of the range is known to be taken. */
  private visit(query: Query, first = 0, end = this.order.length): boolean {
    const middle = (first + end) >> 1;
    if (query.taken?.ranges[middle]) return true;
    let isTaken = true;
    if (end - first <= LEAF_SIZE) {
      for (let at = first; at < end; at++) isTaken = this.visitPoint(query, this.order[at]) && isTaken;
    } else {
      const axis = this.axes[middle];
      const gap = this.points[3 * query.centre + axis] - this.points[3 * this.order[middle] + axis];
      isTaken = gap < 0 ? this.visit(query, first, middle) : this.visit(query, middle + 1, end);
      if (gap * gap > query.limit) return false;
      isTaken = this.visitPoint(query, this.order[middle]) && isTaken;
      isTaken = (gap < 0 ? this.visit(query, middle + 1, end) : this.visit(query, first, middle)) && isTaken;
    }
    if (isTaken && query.taken) query.taken.ranges[middle] = 1;
    return isTaken;
  }

  private visitPoint(query: Query, point: number): boolean {
    const { points } = this;
    const { centre } = query;
    const dx = points[3 * point] - points[3 * centre];
    const dy = points[3 * point + 1] - points[3 * centre + 1];
    const dz = points[3 * point + 2] - points[3 * centre + 2];
    const square = dx * dx + dy * dy + dz * dz;
    if (square <= query.limit && point !== centre) query.meet(point, square);
    return query.taken?.points[point] === 1;
  }

  private split(first: number, end: number): void {
    if (end - first <= LEAF_SIZE) return;
    const middle = (first + end) >> 1;
    this.axes[middle] = this.widestAxis(first, end);
    this.select(first, end - 1, middle, this.axes[middle]);
    this.split(first, middle);
    this.split(middle + 1, end);
  }

  /** Judged by a sample of the range. */
  private widestAxis(first: number, end: number): number {
    const stride = 1 + ((end - first) >> 4);
    let widest = 0;
    for (let axis = 0, most = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = first; at < end; at += stride) {
        low = Math.min(low, this.points[3 * this.order[at] + axis]);
        high = Math.max(high, this.points[3 * this.order[at] + axis]);
      }
      if (high - low <= most) continue;
      most = high - low;
      widest = axis;
    }
    return widest;
  }

  /** Quickselect: afterwards no point before `rank` lies beyond it on the axis, and none after it short of it. */
  private select(left: number, right: number, rank: number, axis: number): void {
    const { order, points } = this;
    while (left < right) {
      const pivot = points[3 * order[rank] + axis];
      let low = left;
      let high = right;
      while (low <= high) {
        while (points[3 * order[low] + axis] < pivot) low++;
        while (points[3 * order[high] + axis] > pivot) high--;
        if (low > high) break;
        const swapped = order[low];
        order[low++] = order[high];
        order[high--] = swapped;
      }
      if (high < rank) left = low;
      if (rank < low) right = high;
    }
  }
}
