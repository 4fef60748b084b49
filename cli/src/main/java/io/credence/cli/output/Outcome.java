package io.credence.cli.output;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Problem;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a command found.
 *
 * @param conclusions those that no problem touches, in the order to print them
 * @param facts the ordinary facts that rules inserted
 * @param problems why other conclusions are missing
 */
public record Outcome(List<Conclusion> conclusions, List<Fact> facts, List<Problem> problems) {

  /** The level of every printed interval. */
  public static final double LEVEL = 0.9;

  /**
   * An ordinary fact.
   *
   * @param text the type with its fields in order, such as {@code Review(10)}
   * @param type the type's simple name
   * @param fields by name: each a number, a truth value, text or null
   */
  public record Fact(String text, String type, Map<String, @Nullable Object> fields) {}
}
