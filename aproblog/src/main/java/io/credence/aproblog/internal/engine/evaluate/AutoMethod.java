package io.credence.aproblog.internal.engine.evaluate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.engine.evaluate.derivative.DeltaMethod;
import io.credence.aproblog.internal.engine.evaluate.sampling.LinearityTest;
import io.credence.aproblog.internal.engine.evaluate.sampling.QueryValues;
import io.credence.aproblog.internal.engine.evaluate.sampling.Sampler;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.plan.Planner;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * The default method's decision, for circuits and junction trees alike: a query keeps its
 * first-order summary if it is nearly linear in the labels and shaped like its Beta, and its case
 * weighs the draws about evenly. Any other is sampled.
 */
final class AutoMethod {
  private AutoMethod() {}

  /**
   * A summary for each query.
   *
   * @param linear the first-order form of all the queries
   * @param samples how many draws the settings ask for, which may be more than there are
   */
  static Summary[] summarise(
      QueryValues values,
      DeltaMethod linear,
      Supplier<Sampler> sampler,
      int samples,
      DoubleConsumer progress) {
    Summary[] found = new Summary[linear.queries()];
    Arrays.setAll(found, linear::summary);
    Ints candidates = new Ints();
    Ints doubtful = new Ints();
    for (int query = 0; query < found.length; query++) {
      (linear.resemblesBeta(query) ? candidates : doubtful).add(query);
    }
    int[] untested = candidates.toArray();
    boolean[] areLinear = new boolean[untested.length];
    if (untested.length > 0
        && !Planner.samplesAll(samples, values.draws(), doubtful.size(), untested.length)) {
      Summary[] theirs = new Summary[untested.length];
      Arrays.setAll(theirs, i -> found[untested[i]]);
      areLinear = LinearityTest.areLinear(values, untested, theirs);
    }
    for (int i = 0; i < untested.length; i++) {
      if (!areLinear[i]) {
        doubtful.add(untested[i]);
      }
    }
    if (doubtful.isEmpty()) {
      return found;
    }
    Summary[] sampled = sampler.get().summarise(values, doubtful.toArray(), true, progress);
    for (int i = 0; i < sampled.length; i++) {
      found[doubtful.get(i)] = sampled[i];
    }
    return found;
  }
}
