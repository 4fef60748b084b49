package io.credence.aproblog.internal.engine.approximate;

import java.util.Arrays;

/**
 * Looks for explanations that a proposal has lost. Independent trials cannot follow two that share
 * no cause, so a fit settles on one. This bars what nearly all its worlds rest on, fits again, and
 * sees whether more is left than those worlds showed.
 */
final class RivalSearch {
  /** Outcomes are relied on if this share of the weight has one of them. */
  private static final double RELIED_ON = 0.8;

  /** A cause too rare to be drawn can outweigh an outcome whose chance is below this. */
  private static final double LEAK = 1e-3;

  /** The factor by which two fits' estimates of one probability may differ by chance. */
  private static final double NOISE = 1.5;

  private final BernoulliProgram program;
  private final double[] means;
  private final double allowance;

  /** The allowance is the steps for one fit. */
  RivalSearch(BernoulliProgram program, double[] means, double allowance) {
    this.program = program;
    this.means = means;
    this.allowance = allowance;
  }

  /**
   * How much probability the proposal has lost, as a part of what it found. It is infinite if it
   * rests on leaks and the rules leave room for a rival that no fit draws, which may outweigh them
   * by any factor.
   */
  double overlooked(CrossEntropyProposal proposal, long key) {
    double most = amongDrawn(proposal, key);
    double limit = proposal.work() + allowance;
    boolean rare = isRare(proposal);
    for (int atom = 0; rare && atom < program.atoms() && proposal.work() < limit; atom++) {
      most = Math.max(most, excessIfReliedOn(proposal, proposal.forcedUnlikely(atom), key));
    }
    return most;
  }

  /** Bars one trial that is relied on alone, or else all the leaks that have become common. */
  private double amongDrawn(CrossEntropyProposal proposal, long key) {
    int[] relied = proposal.unlikelyIn(RELIED_ON, 0.5).toArray();
    if (relied.length > 0) {
      int step = relied[(int) (Chance.uniform(key, 0) * relied.length)];
      return excess(proposal, new int[] {step}, proposal.likelyShare(step), key);
    }
    int[] leaks = proposal.unlikelyIn(10 * LEAK, LEAK).filter(this::isLeak).toArray();
    return excessIfReliedOn(proposal, leaks, key);
  }

  private double excessIfReliedOn(CrossEntropyProposal proposal, int[] barred, long key) {
    double shown = barred.length == 0 ? 1 : proposal.shareWithout(barred, key);
    return shown < 1 - RELIED_ON ? excess(proposal, barred, shown, key) : 0;
  }

  private double excess(CrossEntropyProposal proposal, int[] barred, double shown, long key) {
    boolean leaks = isRare(proposal) && Arrays.stream(barred).allMatch(this::isLeak);
    double unknown = leaks ? Double.POSITIVE_INFINITY : 0;
    double left = proposal.refittedShareWithout(barred, key, allowance).orElse(unknown);
    return Math.max(0, left - NOISE * shown);
  }

  private boolean isLeak(int step) {
    return Math.abs(means[program.trialOf[step]] - 0.5) > 0.5 - LEAK;
  }

  private static boolean isRare(CrossEntropyProposal proposal) {
    return proposal.logProbability() < Math.log(LEAK);
  }
}
