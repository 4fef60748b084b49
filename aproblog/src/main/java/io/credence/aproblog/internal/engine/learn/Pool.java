package io.credence.aproblog.internal.engine.learn;

import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.List;

/**
 * The groups of one label with {@code per}, as draws from one distribution of the label's own kind:
 * a Beta, a Gamma or a log-normal. Its centre is a coordinate. Its {@link #spread} is about the
 * groups' standard deviation in log-odds or in logs, and is integrated over.
 *
 * <p>Laplace's method is poor for a group with few events, and would bias the centre. So each
 * member's term carries the ratio of the exact integral to Laplace's, for the group's expected
 * counts. Where the cases show every choice, that gives the beta-binomial likelihood exactly.
 */
final class Pool {
  /** Stirling's series is good to ten digits from here. */
  private static final double LARGE = 10;

  private static final double STEP = 1e-2;

  final Quantity.Kind kind;
  final int centre;
  final List<Member> members = new ArrayList<>();

  /** The scale of the spread's prior. */
  double scale = 1;

  double spread = 0.5;

  Pool(Quantity.Kind kind, int centre) {
    this.kind = kind;
    this.centre = centre;
  }

  Member add(int coordinate) {
    Member member = new Member(coordinate);
    members.add(member);
    return member;
  }

  /**
   * What the evidence for the spread has beyond Laplace's formula: its prior, a half t with three
   * degrees of freedom, as a density over its log; and the width that each member has counted
   * twice.
   */
  double logWeight(double[] point) {
    double ratio = spread / scale;
    double log = Math.log(ratio) - 2 * Math.log1p(ratio * ratio / 3);
    for (Member member : kind == Quantity.Kind.SHARE ? members : List.<Member>of()) {
      log -= member.logWidth(point[centre]);
    }
    return log;
  }

  /** ln Γ(a) less Stirling's formula. */
  private static double remainder(double shape) {
    double sum = 0;
    double a = shape;
    for (; a < LARGE; a++) {
      sum += (a + 0.5) * Math.log1p(1 / a) - 1;
    }
    double square = 1 / (a * a);
    return sum + (1.0 / 12 - square * (1.0 / 360 - square / 1260)) / a;
  }

  private static double remainder(double a, double b) {
    return remainder(a) + remainder(b) - remainder(a + b);
  }

  /** One group's prior. */
  final class Member implements LogDensity.Term {
    final int coordinate;

    /** How often the group's choice is expected to have held, and to have failed. */
    double taken;

    double passed;

    private Member(int coordinate) {
      this.coordinate = coordinate;
    }

    @Override
    public int[] coordinates() {
      return new int[] {coordinate, centre};
    }

    @Override
    public void addTo(LogDensity sum) {
      double precision = 1 / (spread * spread);
      double gap = sum.point[coordinate] - sum.point[centre];
      sum.log -= Math.log(spread);
      if (kind == Quantity.Kind.SHARE) {
        addBeta(sum, precision);
      } else if (kind == Quantity.Kind.RATIO) {
        addOfGap(sum, -precision * gap * gap / 2, -precision * gap, precision);
      } else {
        double rise = Math.expm1(gap);
        sum.log += remainder(precision + taken) - remainder(precision);
        addOfGap(sum, precision * (gap - rise), -precision * rise, precision * (1 + rise));
      }
    }

    private void addOfGap(LogDensity sum, double value, double slope, double curvature) {
      sum.add(coordinate, value, slope, curvature);
      sum.add(centre, 0, -slope, curvature);
      sum.inform(centre, coordinate, -curvature);
    }

    /** The shapes have the centre's odds, and their reciprocals sum to the spread squared. */
    private void addBeta(LogDensity sum, double precision) {
      double x = sum.point[coordinate];
      double mu = sum.point[centre];
      double up = precision * Math.exp(mu);
      double down = precision * Math.exp(-mu);
      double p = Posterior.chance(x);
      double q = Posterior.chance(-x);
      double held = LogDensity.logChance(x) - LogDensity.logChance(mu);
      double failed = LogDensity.logChance(-x) - LogDensity.logChance(-mu);
      double alpha = precision + up;
      double beta = precision + down;
      sum.add(
          coordinate, alpha * held + beta * failed, alpha * q - beta * p, (alpha + beta) * p * q);
      sum.inform(centre, coordinate, -up * q - down * p);
      double before = correction(mu - STEP);
      double here = correction(mu);
      double after = correction(mu + STEP);
      sum.add(centre, 0, up * held - down * failed, precision - up * held - down * failed);
      sum.add(
          centre, here, (after - before) / (2 * STEP), (2 * here - before - after) / (STEP * STEP));
    }

    private double correction(double mu) {
      return remainder(shape(mu) + taken, shape(-mu) + passed)
          - remainder(shape(mu), shape(-mu))
          + logWidth(mu);
    }

    private double logWidth(double mu) {
      return Math.log(1 / (shape(mu) + taken) + 1 / (shape(-mu) + passed)) / 2;
    }

    private double shape(double mu) {
      return (1 + Math.exp(mu)) / (spread * spread);
    }
  }
}
