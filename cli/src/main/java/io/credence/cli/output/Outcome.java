package io.credence.cli.output;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Problem;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a command found.
 *
 * @param conclusions those that no problem touches, in the order to print them
 * @param facts the ordinary facts that rules inserted
 * @param problems why other conclusions are missing
 * @param unanswered the names of those others
 * @param observed the names of the conclusions that are evidence
 */
public record Outcome(
    List<Conclusion> conclusions,
    List<Fact> facts,
    List<Problem> problems,
    List<String> unanswered,
    Set<String> observed) {

  /** The level of every printed interval. */
  public static final double LEVEL = 0.9;

  /** An outcome that is only printed, and so needs no names of what is unanswered or observed. */
  public Outcome(List<Conclusion> conclusions, List<Fact> facts, List<Problem> problems) {
    this(conclusions, facts, problems, List.of(), Set.of());
  }

  /** Whether the conclusion is only what was observed. */
  public boolean isObserved(Conclusion conclusion) {
    double mean = conclusion.estimate().mean();
    // Facts that print alike share a name.
    return observed.contains(conclusion.atom()) && Math.min(mean, 1 - mean) < 1e-9;
  }

  /**
   * An ordinary fact.
   *
   * @param text the type with its fields in order, such as {@code Review(10)}
   * @param type the type's simple name
   * @param fields by name: each a number, a truth value, text or null
   */
  public record Fact(String text, String type, Map<String, @Nullable Object> fields) {}
}
