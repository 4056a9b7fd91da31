const LEAF_SIZE = 12;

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
    this.visit(centre, 0, this.order.length, radius * radius, (point) => {
      found.push(point);
      return radius * radius;
    });
    return found;
  }

  /** The `count` other points nearest to a point, nearest first. */
  nearest(centre: number, count: number): number[] {
    const found: number[] = [];
    const squares: number[] = [];
    this.visit(centre, 0, this.order.length, Infinity, (point, square) => {
      let rank = found.length;
      for (; rank > 0 && squares[rank - 1] > square; rank--) {
        found[rank] = found[rank - 1];
        squares[rank] = squares[rank - 1];
      }
      found[rank] = point;
      squares[rank] = square;
      if (found.length > count) found.pop();
      return found.length < count ? Infinity : squares[count - 1];
    });
    return found;
  }

  /** Meets the points of a range within a squared distance, which `meet` may lower. Returns what it then is. */
  private visit(
    centre: number,
    first: number,
    end: number,
    limit: number,
    meet: (point: number, square: number) => number,
  ): number {
    const { order, points } = this;
    if (end - first <= LEAF_SIZE) {
      for (let at = first; at < end; at++) {
        const point = order[at];
        const dx = points[3 * point] - points[3 * centre];
        const dy = points[3 * point + 1] - points[3 * centre + 1];
        const dz = points[3 * point + 2] - points[3 * centre + 2];
        const square = dx * dx + dy * dy + dz * dz;
        if (square <= limit && point !== centre) limit = meet(point, square);
      }
      return limit;
    }
    const middle = (first + end) >> 1;
    const axis = this.axes[middle];
    const gap = points[3 * centre + axis] - points[3 * order[middle] + axis];
    limit = gap < 0 ? this.visit(centre, first, middle, limit, meet) : this.visit(centre, middle + 1, end, limit, meet);
    if (gap * gap > limit) return limit;
    limit = this.visit(centre, middle, middle + 1, limit, meet);
    return gap < 0 ? this.visit(centre, middle + 1, end, limit, meet) : this.visit(centre, first, middle, limit, meet);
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
