package io.credence.aproblog;

import java.util.List;

/**
 * The conclusions of a program, in the order of its queries, or what stood in their way. Immutable.
 */
public final class Results {
  private final List<Conclusion> conclusions;
  private final List<Problem> problems;
  private final List<String> warnings;

  Results(List<Conclusion> conclusions, List<Problem> problems, List<String> warnings) {
    this.conclusions = List.copyOf(conclusions);
    this.problems = List.copyOf(problems);
    this.warnings = List.copyOf(warnings);
  }

  /**
   * One conclusion for each queried atom, those with probability 0 included.
   *
   * @throws InputException for the first of the {@link #problems()}, if there are any
   */
  public List<Conclusion> conclusions() {
    if (!problems.isEmpty()) {
      throw new InputException(problems.get(0).place(), problems.get(0).reason());
    }
    return conclusions;
  }

  /**
   * The estimate for one queried atom, written as in a program. Layout does not matter.
   *
   * @throws InputException for the first of the {@link #problems()}, if there are any
   * @throws IllegalArgumentException if no query asks for the atom
   */
  public Estimate estimate(String atom) {
    throw new UnsupportedOperationException();
  }

  /**
   * The conclusions of the components that have no problem. They take no account of the evidence in
   * the others, so read {@link #problems()} before you rely on them.
   */
  public List<Conclusion> partialConclusions() {
    return conclusions;
  }

  /** Why some queries have no answer; empty when all have one. */
  public List<Problem> problems() {
    return problems;
  }

  /** What is allowed but probably a mistake, each as {@code file:line:column: text}. */
  public List<String> warnings() {
    return warnings;
  }
}
