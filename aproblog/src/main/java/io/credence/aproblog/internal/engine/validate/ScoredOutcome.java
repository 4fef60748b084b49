package io.credence.aproblog.internal.engine.validate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The probability given to one head of a choice, or to a lone atom, whose head is empty.
 *
 * @param variance that of the probability, which comes from the labels
 * @param times for how many cases it stands
 * @param owner the same for the outcomes of one case, whose errors may be linked
 * @param odds its odds given the case's earlier outcomes; null if those leave no doubt
 */
public record ScoredOutcome(
    String head,
    double probability,
    double variance,
    boolean outcome,
    int times,
    int owner,
    @Nullable Contrast odds) {
  static int count(List<ScoredOutcome> all) {
    return all.stream().mapToInt(ScoredOutcome::times).sum();
  }

  static int positives(List<ScoredOutcome> all) {
    return all.stream().filter(ScoredOutcome::outcome).mapToInt(ScoredOutcome::times).sum();
  }

  static double expected(List<ScoredOutcome> all) {
    return all.stream().mapToDouble(each -> each.times * each.probability).sum();
  }
}
