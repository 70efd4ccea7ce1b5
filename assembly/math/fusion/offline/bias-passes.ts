import { Vector3 } from "../../vector3";
import { OrientationFilterOptions } from "../filter/options";
import { OrientationFilter } from "../filter/orientation-filter";
import { Matrix } from "../matrix";
import { WideVector } from "../wide";
import { Note } from "./note";

/** Runs the live filter both ways, for its bias and its view of the field. */
@final
export class BiasPasses {
  private readonly filter: OrientationFilter;
  private readonly reversedRate: Vector3 = new Vector3();
  private readonly covariance: Matrix = new Matrix();
  private readonly difference: WideVector = new WideVector();
  private readonly bias: WideVector = new WideVector();

  constructor(options: OrientationFilterOptions) {
    this.filter = new OrientationFilter(options);
  }

  reset(): void {
    this.filter.reset();
    // The caller removes a large bias first, since it holds for the rows before it is found too.
    this.filter.large.isSettled = true;
  }

  forward(
    timeUs: i64,
    rate: Vector3,
    acceleration: Vector3,
    field: Vector3 | null,
    note: Note,
  ): void {
    const filter = this.filter;
    filter.update(timeUs, rate, acceleration, field);
    filter.bias(note.bias);
    const rows = filter.estimator.covariance;
    note.xx = <f32>rows.x.x;
    note.yy = <f32>rows.y.y;
    note.zz = <f32>rows.z.z;
    note.xy = <f32>rows.x.y;
    note.xz = <f32>rows.x.z;
    note.yz = <f32>rows.y.z;
    note.isDisturbed = filter.isFieldDisturbed;
  }

  backward(
    timeUs: i64,
    rate: Vector3,
    acceleration: Vector3,
    field: Vector3 | null,
    note: Note,
  ): void {
    const filter = this.filter;
    filter.update(-timeUs, this.reversedRate.copy(rate).scale(-1), acceleration, field);
    // Each direction is slow to call the field normal again, and only one of them is late at a time.
    note.isDisturbed = note.isDisturbed && filter.isFieldDisturbed;

    // With covariances P and Q, the best mean is b + Q (P + Q)⁻¹ (a - b).
    const own = filter.estimator.covariance;
    const sum = this.covariance.setSymmetric(
      own.x.x + note.xx,
      own.y.y + note.yy,
      own.z.z + note.zz,
      own.x.y + note.xy,
      own.x.z + note.xz,
      own.y.z + note.yz,
    );
    const bias = this.bias.copy(filter.estimator.bias).scale(-1);
    const difference = sum.solve(this.difference.widen(note.bias).addScaled(bias, -1));
    bias.addScaled(own.apply(difference, difference), 1).narrow(note.bias);
  }
}
