package io.credence.drools;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import java.util.List;
import java.util.Optional;

/**
 * What differs between two versions of a rule base on the same facts. Get one from {@link
 * Credence#compare}. Immutable.
 *
 * @param compared how many conclusions were compared, moved or not
 * @param conclusions those whose probability or spread differs, the largest change first
 * @param came the ordinary facts that only the new version's session holds, as text
 * @param gone those that only the old version's holds
 * @param oldProblems the old session's problems. Conclusions that they touch are not compared.
 * @param newProblems the same for the new one
 */
public record Comparison(
    int compared,
    List<Shift> conclusions,
    List<String> came,
    List<String> gone,
    List<Problem> oldProblems,
    List<Problem> newProblems) {

  /** Copies the lists. */
  public Comparison {
    conclusions = List.copyOf(conclusions);
    came = List.copyOf(came);
    gone = List.copyOf(gone);
    oldProblems = List.copyOf(oldProblems);
    newProblems = List.copyOf(newProblems);
  }

  /**
   * One conclusion under both versions.
   *
   * @param before its old estimate; empty if the old rules do not draw it
   * @param after the same for the new rules
   */
  public record Shift(String atom, Optional<Estimate> before, Optional<Estimate> after) {
    /** The old probability, which is 0 if it was not drawn. */
    public double oldProbability() {
      return before.map(Estimate::mean).orElse(0.0);
    }

    /** The new probability, which is 0 if it is not drawn. */
    public double newProbability() {
      return after.map(Estimate::mean).orElse(0.0);
    }

    /** The new probability less the old. */
    public double change() {
      return newProbability() - oldProbability();
    }
  }
}
